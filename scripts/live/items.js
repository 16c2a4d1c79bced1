// What dictionary items do to a filter: the use of their indexes, their conversions, and the text that they compare.
import assert from 'node:assert/strict';
import { Schema, compileModel, count, iterate } from 'mvschema';
import { emptyFile, execute, mv, put, withLogin, withStore } from './account.js';

const idsFrom = async (Model, filter) =>
  (await Model.find(filter))
    .map(({ _id }) => _id)
    .sort()
    .join(' ');

export async function indexesServe() {
  const file = emptyFile('MVSCHEMA.SERVED');
  execute(`DELETE.INDEX ${file} ALL`);
  const items = {
    NAME: 'D^1^MCU^^10L^S',
    PRICE: "D^2^MD2[,'.',',']^^8R^S",
    DUE: 'D^3^D-YMD^^10R^S',
    SKU: 'D^4^^^10L^M',
    QTY: 'A^5^^^^^MD0^^R^5',
    OK: 'D^6^B^^1L^S',
  };
  await withStore({}, async (store) => {
    await put(store, file, { a: mv('ann^1250^19864^A]B^9]1^1'), b: mv('bob^12500^19865^B]A^9]2^0'), c: '' });
    for (const [name, item] of Object.entries(items)) await put(store, `DICT ${file}`, { [name]: mv(item) });
  });
  assert.match(execute(`MAKE.INDEX ${file} ${Object.keys(items).join(' ')}`), /Populating index/);
  const field = (type, path, dictionary, more) => ({ type, path, dictionary, ...more });
  const schema = new Schema({
    name: field('string', 1, 'NAME'),
    price: field('number', 2, 'PRICE', { dbDecimals: 2 }),
    due: field('ISOCalendarDate', 3, 'DUE'),
    lines: [{ sku: field('string', 4, 'SKU'), qty: field('number', 5, 'QTY') }],
    ok: field('boolean', 6, 'OK'),
  });
  await withStore({}, async (store) => {
    // With this keyword, QM selects nothing unless an index serves.
    const select = (request) => store.select({ ...request, sentence: `${request.sentence} require.index` });
    const Model = compileModel({ ...store, select }, schema, file);
    for (const [filter, expected] of [
      [{ name: 'ann' }, 'a'],
      [{ name: { $startsWith: 'b' } }, 'b'],
      [{ name: { $lt: 'b' } }, 'a c'],
      [{ price: 12.5 }, 'a'],
      [{ due: '2022-05-20' }, 'a'],
      [{ due: { $gt: '2022-05-20' } }, 'b'],
      [{ due: { $lt: '2022-05-21', $gte: '2022-05-01' } }, 'a'],
      [{ price: { $gt: 0 }, 'lines.qty': 2 }, 'b'],
      [{ lines: { $elemMatch: { sku: 'A', qty: { $gt: 5 } } } }, 'a'],
      [{ ok: true }, 'a'],
    ])
      assert.equal(await idsFrom(Model, filter), expected, JSON.stringify(filter));
    assert.equal(await idsFrom(Model, { price: { $gt: 0 } }), '');
  });
}

export async function virtualItems() {
  const file = emptyFile('MVSCHEMA.VIRTUAL');
  await withStore({}, async (store) => {
    await put(store, file, { a: mv('1250^19864'), b: mv('12500^19865') });
    await put(store, `DICT ${file}`, {
      COST: mv('I^@RECORD<1> + 0^MD2^^8R^S'),
      PRICE: mv('A^1^^^^^^MD2,^R^8'),
      DUE: mv('S^2^^^^^^D2/^R^8'),
      NEXT: mv('I^@RECORD<2> + 1^D-YMD^^10R^S'),
    });
  });
  const dictionaries = {
    cost: { type: 'number', dictionary: 'COST' },
    price: { type: 'number', dictionary: 'PRICE' },
    due: { type: 'ISOCalendarDate', dictionary: 'DUE' },
    next: { type: 'ISOCalendarDate', dictionary: 'NEXT' },
  };
  await withLogin('PA^NLS THOUSANDS "."^NLS DECIMAL ","', () =>
    withStore({}, async (store) => {
      const Model = compileModel(store, new Schema({}, { dictionaries }), file);
      const filters = [{ cost: 12.5 }, { cost: 12.504 }, { cost: { $gt: 12.495 } }, { next: '2022-05-21' }];
      assert.deepEqual(await Promise.all(filters.map((filter) => idsFrom(Model, filter))), ['a', '', 'a b', 'a']);
      const shown = [
        { price: 12.5 },
        { price: { $ne: 12.5 } },
        { price: { $gt: 12.495 } },
        { due: { $gt: '2022-05-20' } },
      ];
      assert.deepEqual(await Promise.all(shown.map((filter) => idsFrom(Model, filter))), ['a', 'b', 'a b', 'b']);
    }),
  );
}

export function awkwardText() {
  const file = emptyFile('MVSCHEMA.TEXT');
  return withStore({ encoding: 'latin1' }, async (store) => {
    await put(store, file, { a: 'coût', b: 'co', c: "it's", d: 'a "b"', e: mv('x]co') });
    const Model = compileModel(
      store,
      new Schema({ rows: [{ text: { type: 'string', path: 1, dictionary: 'TEXT' } }] }),
      file,
    );
    for (const [condition, expected] of [
      ['co', 'b e'],
      [{ $startsWith: 't' }, ''],
      ["it's", 'c'],
      ['a "b"', 'd'],
    ]) {
      assert.equal(await idsFrom(Model, { 'rows.text': condition }), expected);
      assert.equal(await idsFrom(Model, { rows: { $elemMatch: { text: condition } } }), expected);
    }
    const many = Array.from({ length: store.limits.maxWith }, (_, index) => `N${index}`);
    assert.equal(await count(Model, { 'rows.text': { $nin: many } }), 5);
    // Too long for one expression, so the rows are checked here.
    assert.equal(await idsFrom(Model, { rows: { $elemMatch: { text: [...many.slice(0, 100), 'x'] } } }), 'e');
  });
}

export function changingLoop() {
  const file = emptyFile('MVSCHEMA.LOOP');
  return withStore({}, async (store) => {
    for (let id = 0; id < 3000; id++) await store.write(file, String(id), id % 3 ? 'open' : 'paid', null);
    const Order = compileModel(store, new Schema({ status: { type: 'string', path: 1, dictionary: 'STATUS' } }), file);
    const seen = [];
    for await (const order of iterate(Order, { status: 'open' })) {
      if (seen.push(order._id) % 2) await Order.deleteById(order._id);
      else await Object.assign(order, { status: 'sent' }).save();
    }
    assert.deepEqual(
      [seen.length, new Set(seen).size, await count(Order, { status: 'sent' }), await count(Order)],
      [2000, 2000, 1000, 2000],
    );
  });
}

export function caselessIds() {
  const file = emptyFile('MVSCHEMA.NOCASE', 'NO.CASE');
  return withStore({}, async (store) => {
    await put(store, file, { Ab: 'x' });
    const Model = compileModel(store, new Schema({}), file);
    const filter = { _id: ['ab', 'AB', 'Ab'] };
    assert.deepEqual([await idsFrom(Model, filter), await count(Model, filter)], ['Ab', 1]);
  });
}
