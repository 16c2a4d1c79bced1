// Searches that the model finishes, items that hide keywords, and another dialect's dates.
import assert from 'node:assert/strict';
import { Schema, compileModel } from 'mvschema';
import { importDictionary } from 'mvschema/dictionary';
import { emptyFile, mv, put, withStore } from './account.js';

const idsOf = (found) => found.map(({ _id }) => _id).join(' ');
const byId = { sort: [['_id', 1]] };
const person = new Schema(
  {
    name: { type: 'string', path: 1, dictionary: 'NAME' },
    flags: [{ type: 'string', path: 2, dictionary: 'FLAG' }],
  },
  { dictionaries: { tag: 'TAG' } },
);
const items = { NAME: mv('D^1^^^20L^S'), FLAG: mv('D^2^^^5L^M'), TAG: mv('I^@RECORD<2>^^^5L^M') };

export function narrowSearches() {
  const file = emptyFile('MVSCHEMA.SEARCHED');
  return withStore({ encoding: 'latin1' }, async (store) => {
    const records = { a: "O'Brien^A]B", b: 'Ode^A]C', c: 'St. Smith^B]C', d: 'Straße^C', e: 'coût', f: 'cot^A' };
    for (const [id, record] of Object.entries(records)) await put(store, file, { [id]: mv(record) });
    await put(store, `DICT ${file}`, items);
    let selected;
    async function select(request) {
      const result = await store.select(request);
      selected ??= result.count;
      return result;
    }
    const Person = compileModel({ ...store, select }, person, file);
    // The last number is how many records the database selects.
    for (const [filter, ids, count] of [
      [{ name: { $startsWith: "O'" } }, 'a', 2],
      [{ name: { $eq: "o'brien", $ignoreCase: true } }, 'a', 1],
      [{ name: { $endsWith: 'smith', $ignoreCase: true } }, 'c', 1],
      [{ name: { $eq: 'strasse', $ignoreCase: true } }, 'd', 1],
      [{ name: 'coût' }, 'e', 2],
      [{ flags: { $none: ['A', 'B'] } }, 'd e', 2],
      [{ tag: { $none: ['A', 'B'] } }, 'd e', 2],
      [{ $or: [{ flags: { $nin: ['A', 'B', 'C'] } }, { tag: 'B' }] }, 'a c e'],
    ]) {
      selected = undefined;
      const found = idsOf(await Person.find(filter, byId));
      assert.equal(found, ids, JSON.stringify(filter));
      if (count !== undefined) assert.equal(selected, count, JSON.stringify(filter));
    }
  });
}

export function hiddenKeywords() {
  const file = emptyFile('MVSCHEMA.KEYWORDS');
  return withStore({}, async (store) => {
    await put(store, file, { 1: 'b', 2: 'c', 3: 'a' });
    await put(store, `DICT ${file}`, items);
    const Person = compileModel(store, person, file);
    const sorted = async (filter, direction = 1) => idsOf(await Person.find(filter, { sort: [['name', direction]] }));
    async function withItem(from, id, record, run) {
      await put(store, from, { [id]: mv(record) });
      await run().finally(() => store.delete(from, id));
    }

    const filter = { $or: [{ name: { $startsWith: 'a' } }, { name: 'b' }], flags: { $none: ['X'] } };
    for (const id of ['BY', 'by', 'WITH', 'AND', 'OR', 'LIKE', 'EVAL', 'AS', 'MULTI.VALUE', 'EVERY', '#', '=']) {
      await withItem(`DICT ${file}`, id, 'D^3^^^5L^S', async () => {
        await assert.rejects(sorted(filter), (error) => error.message.includes(`item '${id}'`));
        assert.equal(await sorted({}, -1), '2 1 3');
      });
      await withItem(`DICT ${file}`, id, 'X^3', async () => assert.equal(await sorted(filter), '3 1'));
    }
    const [keyword] = await store.read('VOC', ['BY']);
    await withItem(`DICT ${file}`, 'BY', 'D^3^^^5L^S', () =>
      withItem('VOC', 'by', keyword.record, async () => assert.equal(await sorted(filter), '3 1')),
    );
  });
}

/** QM takes UniVerse's sentences too, and then converts each literal as UniVerse is documented to. */
export function yearFirstDates() {
  const file = emptyFile('MVSCHEMA.DATES');
  return withStore({}, async (store) => {
    await put(store, file, { a: '19849', b: '19850', c: '19000' });
    for (const code of ['D4/', 'D2/E', 'DMDY', 'D-YMD', 'D4/YMD', 'DYMD', 'D2-YMD', 'DYMD[4,2,2]', 'D-YDM']) {
      const record = mv(`D^1^${code}^^10R^S`);
      await put(store, `DICT ${file}`, { DUE: record });
      const { definition } = importDictionary([{ _id: 'DUE', record }]);
      const Order = compileModel({ ...store, dialect: 'universe' }, new Schema(definition), file);
      const found = [await Order.find({ due: '2022-05-06' }), await Order.find({ due: { $lt: '2022-05-06' } }, byId)];
      assert.deepEqual(found.map(idsOf), ['b', 'a c'], code);
    }
  });
}
