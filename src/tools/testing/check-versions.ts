import {
  idA,
  idB,
  idVersionAndText,
  expectVersionError,
  expectSame,
  expectStored,
  type Checks,
} from './store-check.js';

export const versionChecks: Checks = {
  async 'a new record does not replace one that exists'(store, { file }) {
    const first = await store.write(file, idA, 'first', null);
    await expectVersionError(store.write(file, idA, 'second', null), 'exists');
    await expectStored(store, file, idA, first);
  },

  async 'a stale version writes nothing'(store, { file }) {
    const first = await store.write(file, idA, 'first', null);
    const second = await store.write(file, idA, 'second', first.__v);
    // Writing 'second' would change nothing, but the store must still report that the version is stale.
    for (const record of ['third', 'second'])
      await expectVersionError(store.write(file, idA, record, first.__v), 'stale');
    await expectStored(store, file, idA, second);
  },

  async 'delete gives the record and removes it, and its version with it'(store, { file }) {
    const written = await store.write(file, idA, 'first', null);
    const other = await store.write(file, idB, 'other', null);
    expectSame('the result of delete', idVersionAndText(await store.delete(file, idA)), idVersionAndText(written));
    expectSame('the result of deleting again', await store.delete(file, idA), null);
    await expectVersionError(store.write(file, idA, 'second', written.__v), 'missing');
    await expectStored(store, file, idA, null);
    await expectStored(store, file, idB, other);
  },

  async 'an empty record is not a missing one'(store, { file }) {
    const empty = await store.write(file, idA, '', null);
    await expectVersionError(store.write(file, idA, 'second', null), 'exists');
    await expectStored(store, file, idA, empty);
    expectSame('the result of delete', idVersionAndText(await store.delete(file, idA)), idVersionAndText(empty));
    await expectVersionError(store.write(file, idA, 'second', empty.__v), 'missing');
    await expectStored(store, file, idA, null);
  },

  async 'deleteVersion deletes that version and no other'(store, { file }) {
    if (!store.deleteVersion) return;
    for (const record of ['second', '']) {
      const first = await store.write(file, idA, 'first', null);
      const second = await store.write(file, idA, record, first.__v);
      await expectVersionError(store.deleteVersion(file, idA, first.__v), 'stale');
      await expectStored(store, file, idA, second);
      expectSame(
        'the result',
        idVersionAndText(await store.deleteVersion(file, idA, second.__v)),
        idVersionAndText(second),
      );
      await expectStored(store, file, idA, null);
      await expectVersionError(store.deleteVersion(file, idA, second.__v), 'missing');
    }
  },
};
