import { a, b, essentials, expectConflict, expectSame, expectStored, type Checks } from './store-check.js';

export const versionChecks: Checks = {
  async 'a new record does not replace one that exists'(store, { file }) {
    const first = await store.write(file, a, 'first', null);
    await expectConflict(store.write(file, a, 'second', null), 'exists');
    await expectStored(store, file, a, first);
  },

  async 'a stale version writes nothing'(store, { file }) {
    const first = await store.write(file, a, 'first', null);
    const second = await store.write(file, a, 'second', first.__v);
    // Writing 'second' would change nothing, but the store must still report that the version is stale.
    for (const record of ['third', 'second']) await expectConflict(store.write(file, a, record, first.__v), 'stale');
    await expectStored(store, file, a, second);
  },

  async 'delete gives the record and removes it, and its version with it'(store, { file }) {
    const written = await store.write(file, a, 'first', null);
    const other = await store.write(file, b, 'other', null);
    expectSame('the result of delete', essentials(await store.delete(file, a)), essentials(written));
    expectSame('the result of deleting again', await store.delete(file, a), null);
    await expectConflict(store.write(file, a, 'second', written.__v), 'missing');
    await expectStored(store, file, a, null);
    await expectStored(store, file, b, other);
  },

  async 'an empty record is not a missing one'(store, { file }) {
    const empty = await store.write(file, a, '', null);
    await expectConflict(store.write(file, a, 'second', null), 'exists');
    await expectStored(store, file, a, empty);
    expectSame('the result of delete', essentials(await store.delete(file, a)), essentials(empty));
    await expectConflict(store.write(file, a, 'second', empty.__v), 'missing');
    await expectStored(store, file, a, null);
  },

  async 'deleteVersion deletes that version and no other'(store, { file }) {
    if (!store.deleteVersion) return;
    for (const record of ['second', '']) {
      const first = await store.write(file, a, 'first', null);
      const second = await store.write(file, a, record, first.__v);
      await expectConflict(store.deleteVersion(file, a, first.__v), 'stale');
      await expectStored(store, file, a, second);
      expectSame('the result', essentials(await store.deleteVersion(file, a, second.__v)), essentials(second));
      await expectStored(store, file, a, null);
      await expectConflict(store.deleteVersion(file, a, second.__v), 'missing');
    }
  },
};
