import { expect, test } from 'vitest';
import { mv, number, text } from '../../support/records.js';
import type { DictionaryChanges } from '../../../src/tools/cli/migrate/migrate-dictionary.js';
import { migrating } from './migrating.js';
import { moduleOf, run } from './run.js';

async function setUp(before: object, after: object, items: Record<string, string>) {
  const { file, store, command, journal } = migrating({ a: '' });
  file('old.ts', moduleOf({ before }));
  file('new.ts', moduleOf({ after }));
  for (const [id, item] of Object.entries(items)) await store.write('DICT F', id, mv(item), null);
  const report = async (...more: string[]): Promise<string> => (await run([...command(), ...more])).out;
  async function named(...more: string[]): Promise<{ items: string[]; indexes: readonly string[] }> {
    const { dictionary } = JSON.parse(await report('--json', ...more)) as { dictionary: DictionaryChanges };
    return { items: dictionary.items.map(({ id }) => id), indexes: dictionary.indexes };
  }
  return { store, journal, report, named };
}

const field = (path: number) => ({ ...text(path), dictionary: 'NAME' });

test('each item that must change is named, with what to do, and so are the indexes', async () => {
  const { report } = await setUp(
    { name: field(1), price: { ...number(2), dbDecimals: 2 }, tag: text(3), city: text(4) },
    { name: field(7), price: { ...number(2), dbDecimals: 3 }, tag: [text(3)], city: text(4) },
    {
      NAME: 'D^1^^^10L^S',
      WHO: 'A^1^^^^^^^L^10',
      PRICE: 'D^2^MD2^^8R^S',
      RAW: 'D^2^^^8R^S',
      TAG: 'D^3^^^8L^S',
      CITY: 'D^4^^^8L^S',
      UPPER: 'I^UPCASE(NAME)^^^10L^S',
      INITIAL: 'I^UPPER[1,1]^^^1L^S',
      FIRST: 'I^@RECORD<1,1>^^^10L^S',
      TWICE: 'A^0^^^^^^A;2*"4"^R^10',
      LABEL: "I^'NAME ':CITY[1,2]^^^10L^S",
    },
  );
  expect((await report()).match(/^(dictionary|indexes): .*/gm)).toEqual([
    "dictionary: FIRST: Check it: it reads attribute 1 by number, and 'name' changes.",
    'dictionary: INITIAL: Check it and compile it again: it uses UPPER.',
    "dictionary: NAME: Change its attribute from 1 to 7, where 'name' is.",
    "dictionary: PRICE: Change its conversion: 'price' is a number with dbDecimals 3.",
    "dictionary: TAG: Make it multivalued, as 'tag' is.",
    "dictionary: TWICE: Check it: it reads attribute 2 by number, and 'price' changes.",
    'dictionary: UPPER: Check it and compile it again: it uses NAME.',
    "dictionary: WHO: Change its attribute from 1 to 7, where 'name' is.",
    expect.stringMatching(/^indexes: FIRST, INITIAL, NAME, PRICE, TAG, TWICE, UPPER, WHO: delete each/),
  ]);
});

test('an item that was changed already is named only for its index, and for an undo', async () => {
  const items = { NAME: 'D^7^^^10L^S', UPPER: 'I^UPCASE(NAME)^^^10L^S' };
  const { named, journal } = await setUp({ name: field(1) }, { name: field(7) }, items);
  const both = ['NAME', 'UPPER'];
  expect(await named('--write', '--journal', journal)).toEqual({ items: [], indexes: both });
  expect(await named('--undo', '--journal', journal)).toEqual({ items: both, indexes: both });
});

test.each([
  [{ NAME: 'D^1', WHO: 'D^1', CITY: 'D^2' }, ['CITY', 'NAME', 'WHO']],
  [{ NAME: 'D^2', WHO: 'D^2', CITY: 'D^1' }, []],
])('the items of two fields that swap: %o', async (items, stale) => {
  const city = (path: number) => ({ ...text(path), dictionary: 'CITY' });
  const { named } = await setUp({ name: field(1), city: city(2) }, { name: field(2), city: city(1) }, items);
  expect((await named()).items).toEqual(stale);
});

test("a dictionary that can't be read is told, and fails nothing", async () => {
  const { report, store } = await setUp({ name: field(1) }, { name: field(7) }, {});
  const scan = store.scan?.bind(store);
  store.scan = (name) => {
    if (name !== 'F' || !scan) throw new Error('No such file.');
    return scan(name);
  };
  expect(await report()).toMatch(/^note: The dictionary was not checked\. .* DICT F: No such file\.\nTried 1 record/m);
});
