import {
  idA,
  idB,
  collectRecords,
  idVersionAndText,
  expectSame,
  outcomeOf,
  sentenceInDialectOf,
  type Checks,
} from './store-check.js';

export const queryChecks: Checks = {
  async 'scan gives each record once'(store, { file, otherFile }) {
    if (!store.scan) return;
    const written = [await store.write(file, idA, '1', null), await store.write(file, idB, '', null)];
    await store.write(otherFile, idA, 'elsewhere', null);
    expectSame(
      'the records',
      (await collectRecords(store.scan(file))).sort((x, y) => (x._id < y._id ? -1 : 1)).map(idVersionAndText),
      written.map(idVersionAndText),
    );
  },

  async 'select sorts, counts everything, and honours skip and limit'(store, { file }) {
    if (!store.select) return;
    const written = [await store.write(file, idB, '2', null), await store.write(file, idA, '', null)];
    const sentence = sentenceInDialectOf(store, file, 'by.dsnd @ID');
    for (const [skip, limit] of [
      [0, undefined],
      [1, undefined],
      [0, 1],
    ] as const) {
      const { count, records } = await store.select({ file, sentence, skip, limit });
      expectSame(
        `skip ${skip} and limit ${limit ?? 'none'}`,
        [count, records.map(idVersionAndText)],
        [2, written.slice(skip, limit).map(idVersionAndText)],
      );
    }
  },

  async 'a bad sentence is an error, not an empty result'(store, { file }) {
    const select = store.select?.bind(store);
    if (!select) return;
    const countOf = async (clauses: string): Promise<number> =>
      (await select({ file, sentence: sentenceInDialectOf(store, file, clauses), skip: 0, limit: undefined })).count;

    expectSame('the count of an empty file', await countOf('by.dsnd @ID'), 0);
    await store.write(file, idA, '1', null);
    const outcome = await outcomeOf(() => countOf('with MVSCHEMA.NO.SUCH.ITEM = "1"'));
    if (outcome.status === 'fulfilled' && outcome.value === 0)
      throw new Error('a sentence that names no item of the dictionary gave no records and no error');
    expectSame('the count of the next query', await countOf('by.dsnd @ID'), 1);
  },
};
