import type { RecordWrite } from 'mvschema';
import { ForeignKeyValidationError } from '../../base/issues/errors.js';
import {
  a,
  b,
  describeOutcome,
  expectConflict,
  expectSame,
  expectStored,
  outcomeOf,
  type Checks,
} from './store-check.js';

/** The checks of writes that involve more than one record: `writeAll` and foreign keys. */
export const writeChecks: Checks = {
  async 'writeAll writes every record, and gives them in order'(store, { file, otherFile }) {
    if (!store.writeAll) return;
    const old = await store.write(file, a, 'old', null);
    const writes: RecordWrite[] = [
      { file, id: b, record: `x${store.delimiters.am}y`, expectedVersion: null },
      { file: otherFile, id: a, record: '', expectedVersion: null },
      { file, id: a, record: 'new', expectedVersion: old.__v },
    ];
    const written = await store.writeAll(writes);
    expectSame(
      'the results',
      written.map(({ _id, record }) => [_id, record]),
      writes.map(({ id, record }) => [id, record]),
    );
    for (const [index, write] of writes.entries())
      await expectStored(store, write.file, write.id, written[index] ?? null);
    expectSame('the results of no writes', await store.writeAll([]), []);
  },

  async 'writeAll writes nothing if one version differs'(store, { file, otherFile }) {
    if (!store.writeAll) return;
    const old = await store.write(file, a, 'old', null);
    const current = [await store.write(file, a, '', old.__v), await store.write(file, b, 'other', null)];
    // The conflicting write is tried with each id, and both first and last in the list, since a store may sort the
    // writes.
    for (const [bad, good] of [current, [...current].reverse()]) {
      if (!bad || !good) continue;
      const sound: RecordWrite[] = [
        { file, id: good._id, record: 'new', expectedVersion: good.__v },
        { file: otherFile, id: a, record: 'new', expectedVersion: null },
      ];
      const failing = { file, id: bad._id, record: 'new' };
      await expectConflict(store.writeAll([...sound, { ...failing, expectedVersion: old.__v }]), 'stale');
      await expectConflict(store.writeAll([{ ...failing, expectedVersion: null }, ...sound]), 'exists');
      for (const stored of current) await expectStored(store, file, stored._id, stored);
      await expectStored(store, otherFile, a, null);
    }
  },

  async 'a store with checksForeignKeys checks them'(store, { file, otherFile }) {
    if (store.checksForeignKeys !== true) return;
    const foreignKeys = [{ filename: [file, otherFile], entityName: 'thing', entityIds: [b] }];
    const outcome = await outcomeOf(() => store.write(file, a, b, null, { foreignKeys }));
    if (outcome.status === 'fulfilled' || !(outcome.reason instanceof ForeignKeyValidationError))
      throw new Error(`expected a ForeignKeyValidationError, but: ${describeOutcome(outcome)}`);
    await expectStored(store, file, a, null);
    await store.write(otherFile, b, '', null);
    await expectStored(store, file, a, await store.write(file, a, b, null, { foreignKeys }));
  },
};
