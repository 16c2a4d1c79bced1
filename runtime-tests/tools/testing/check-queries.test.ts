import { expect, test } from 'vitest';
import type { RecordStore } from '../../../src/index.js';
import { checkStore } from '../../../src/testing.js';
import { alteredStore, select, testFaults } from '../../support/faulty-stores.js';

const isBad = (sentence: string): boolean => / with /i.test(sentence);
const nothing = { count: 0, records: [] };

test.each([
  ['qm', 'select A by.dsnd @ID'],
  ['universe', 'SELECT A BY.DSND @ID'],
  ['jbase', 'SELECT A BY.DSND @ID'],
] as const)('a %s store that knows only the sentence %s passes', async (dialect, known) => {
  const makeStore = (): RecordStore =>
    alteredStore((store) => ({
      dialect,
      select: (request) => (request.sentence === known ? select(store, request) : Promise.reject(new Error('syntax'))),
    }));
  await expect(checkStore(makeStore, { files: ['A', 'B'] })).resolves.toBeUndefined();
});

testFaults([
  [
    'gives no rows for a bad sentence',
    'gave no records and no error',
    (store) => ({ select: async (request) => (isBad(request.sentence) ? nothing : select(store, request)) }),
  ],
  [
    'takes no rows for an error',
    'a bad sentence is an error, not an empty result: no rows',
    (store) => ({
      select: (request) =>
        select(store, request).then((found) => (found.count > 0 ? found : Promise.reject(new Error('no rows')))),
    }),
  ],
  [
    'does not recover from a bad sentence',
    'the count of the next query was 0',
    (store) => {
      let isStuck = false;
      return {
        async select(request) {
          if (isStuck) return nothing;
          isStuck = isBad(request.sentence);
          if (isStuck) throw new Error('syntax');
          return select(store, request);
        },
      };
    },
  ],
]);
