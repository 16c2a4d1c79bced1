import type { RecordWrite } from 'mvschema';
import { ForeignKeyValidationError } from '../../base/issues/errors.js';
import {
  idA,
  idB,
  describeOutcome,
  expectVersionError,
  expectSame,
  expectStored,
  outcomeOf,
  type Checks,
} from './store-check.js';

/** The checks of writes that involve more than one record: `writeAll` and foreign keys. */
export const writeChecks: Checks = {
  async 'writeAll writes every record, and gives them in order'(store, { file, otherFile }) {
    if (!store.writeAll) return;
    const old = await store.write(file, idA, 'old', null);
    const writes: RecordWrite[] = [
      { file, id: idB, record: `x${store.delimiters.am}y`, expectedVersion: null },
      { file: otherFile, id: idA, record: '', expectedVersion: null },
      { file, id: idA, record: 'new', expectedVersion: old.__v },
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
    const old = await store.write(file, idA, 'old', null);
    const current = [await store.write(file, idA, '', old.__v), await store.write(file, idB, 'other', null)];
    // The conflicting write is tried with each id, and both first and last in the list, since a store may sort the
    // writes.
    for (const [bad, good] of [current, [...current].reverse()]) {
      if (!bad || !good) continue;
      const sound: RecordWrite[] = [
        { file, id: good._id, record: 'new', expectedVersion: good.__v },
        { file: otherFile, id: idA, record: 'new', expectedVersion: null },
      ];
      const failing = { file, id: bad._id, record: 'new' };
      await expectVersionError(store.writeAll([...sound, { ...failing, expectedVersion: old.__v }]), 'stale');
      await expectVersionError(store.writeAll([{ ...failing, expectedVersion: null }, ...sound]), 'exists');
      for (const stored of current) await expectStored(store, file, stored._id, stored);
      await expectStored(store, otherFile, idA, null);
    }
  },

  async 'a store with checksForeignKeys checks them'(store, { file, otherFile }) {
    if (store.checksForeignKeys !== true) return;
    const foreignKeys = [{ filename: [file, otherFile], entityName: 'thing', entityIds: [idB] }];
    const outcome = await outcomeOf(() => store.write(file, idA, idB, null, { foreignKeys }));
    if (outcome.status === 'fulfilled' || !(outcome.reason instanceof ForeignKeyValidationError))
      throw new Error(`expected a ForeignKeyValidationError, but: ${describeOutcome(outcome)}`);
    await expectStored(store, file, idA, null);
    await store.write(otherFile, idB, '', null);
    await expectStored(store, file, idA, await store.write(file, idA, idB, null, { foreignKeys }));
  },
};
