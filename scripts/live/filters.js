// Random filters over random records, answered by QM and by a scan, under random dictionaries and locales.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Schema, compileModel, count, iterate, memoryStore } from 'mvschema';
import { emptyFile, execute, mv, put, withLogin, withStore } from './account.js';

const codes = ['7', '007', '7.0', '+7', '0', '00', '10', 'A', ' 7', '12345678901234567890'];
const names = ['Ann', 'ann', 'Ann ', '4N x', 'a...b', 'é€', 'ж', 'and', '(p)', 'x,y', 'a;b\\', '%1', `A"n'n`];
const ids = ['7', '007', '9', '10', 'a b', 'é', `o'b"c`];
// Text that a sentence can't hold, and letters whose upper case is ASCII though they are not.
const notes = [
  ...["O'Brien", "o'brien", `Émile "Bo" d'Or`, 'a<<b', '[a', 'two\nlines', 'text\uf8fbmark', 'x'.repeat(2100)],
  ...['Straße', 'STRASSE', 'strasse', 'ıs', 'is', 'ﬁn', 'Fin.', 'ÉMILE', '7'.repeat(260)],
];
const partsOfNotes = ["O'", "'b", '"', '<<', 'a]', 'a^b', '\n', 'ss', 'ß', 'é', 'I', 'fi', '.', 'x'.repeat(300)];

const conversions = {
  string: ['', 'MCU', 'MCT', 'T1,2', 'ML###-##', 'G0,1'],
  number: ['', 'MD0', 'MD2', 'MD4', 'MD20', 'MR2,$', "MD2[,'.',',']"],
  ISOCalendarDate: ['', 'D', 'D2/', 'D4/', 'D4/E', 'D-YMD', 'D-YMD[4,2,2]', 'DYMD', 'DY4', 'DMY[2,4]', 'DJ'],
  ISOTime: ['', 'MT', 'MTS', 'MTH', 'MTHS.'],
  boolean: ['', 'B', 'MD0'],
};
const locales = [
  'PA',
  'PA^DATE.FORMAT ON',
  'PA^NLS THOUSANDS "."^NLS DECIMAL ","',
  'PA^OPTION PICK.WILDCARD^OPTION PICK.NULL^OPTION QUAL.DISPLAY^OPTION QUERY.NO.CASE',
];

const field = (type, stored, wanted = stored, options = {}) => ({ type, stored, wanted, options });

// Each has the cells that are stored, and the values that filters ask for.
const scalars = {
  NAME: field('string', names, [...names, '', 'n']),
  CODE: field('string', codes),
  NOTE: field('string', notes, [...notes, ...partsOfNotes]),
  QTY: field('number', ['0', '-1', '2', '007', '1.5', '10'], [0, -1, 2, 7, 1.5, 1.4, -0.5, 2.9999999999999996]),
  PRICE: field('number', ['1250', '1251', '0', '-5', '30', '1250.5'], [12.5, 12.505, 12.504, -0.001, 0, 0.1 + 0.2], {
    dbDecimals: 2,
  }),
  DUE: field(
    'ISOCalendarDate',
    ['-1', '0', '9', '19864', '19865'],
    ['1967-12-31', '1968-01-09', '2022-05-20', '2022-05-21', '0001-01-01'],
  ),
  TM: field('ISOTime', ['0', '43200', '43201', '43200.5'], ['00:00:00.000', '12:00:00.000', '12:00:00.500']),
  OK: field('boolean', ['0', '1'], [true, false], { dictionaryConversion: 'B' }),
};
const lists = {
  CODES: field('string', [...codes, '7]007', ']7', '0]00', '7]7', '7]'], codes),
  FLAGS: field('string', ['A]B', 'a]B]C', 'B', `it's]"b"`, 'A]'], ['A', 'a', 'B', 'b', 'C', "it's", `"b'`]),
  AMOUNTS: field('number', ['1.50]2', '1.5', ']100.00', '0]-0.25'], [1.5, 100, 0, 2], { dbFormat: 'decimal' }),
};
// One association, with ragged columns. LOT has subvalues.
const columns = {
  SKU: field(
    'string',
    ['A]B', 'B]A', 'A]A]7', ']007', 'AB]é]', 'a;b\\', `a]o'b]"'`],
    ['A', 'B', '7', '007', 'é', 'a;b\\', "O'", "o'b", `"'`],
  ),
  UNITS: field('number', ['9]1', '1]9', '9', ']08', '0]-1]1.5]2'], [9, 8, 5, 0, -1, 1.5]),
  SENT: field('ISOCalendarDate', ['19864]9', ']19865', '0'], ['2022-05-20', '1968-01-09', '1967-12-31']),
  LOT: field('string', ['L1|L2]L3', 'L2', ']|L2', 'L3]L1|'], ['L1', 'L2', 'L3', 'L', 'l2']),
};
const fields = { ...scalars, ...lists, ...columns };
const pathOf = (name) => Object.keys(fields).indexOf(name) + 1;
const mapFields = (some, map) => Object.fromEntries(Object.keys(some).map((name) => [name, map(name)]));
const definitionOf = (name) => ({
  type: fields[name].type,
  path: pathOf(name),
  dictionary: name,
  ...fields[name].options,
});

// It is written by hand, and says nothing of what the items are.
const schema = new Schema({
  ...mapFields(scalars, definitionOf),
  ...mapFields(lists, (name) => [definitionOf(name)]),
  lines: [mapFields(columns, (name) => (name === 'LOT' ? [definitionOf(name)] : definitionOf(name)))],
});

/** A D item, or an A item with its conversion in attribute 7 or 8. */
const itemsFor = (name) =>
  fc
    .tuple(
      fc.constantFrom('D', 'D', 'A7', 'A8'),
      fc.constantFrom(...conversions[fields[name].type]),
      fc.constantFrom('R', 'R', 'L'),
      fc.constantFrom('S', 'M'),
    )
    .map(([kind, code, justify, values]) =>
      mv(kind === 'D' ? `D^${pathOf(name)}^^^10${justify}^${values}` : `A^${pathOf(name)}^^^^^^^${justify}^10`)
        .split(mv('^'))
        .with({ D: 2, A7: 6, A8: 7 }[kind], code)
        .join(mv('^')),
    );
const idItems = fc.constantFrom('', 'MCU', 'MD2').map((code) => mv(`D^0^${code}^^10L^S`));

function conditions(name, { type, wanted }, isInRow) {
  const value = fc.constantFrom(...wanted);
  const orEmpty = fc.option(value);
  const list = fc.array(orEmpty, { maxLength: 3 });
  const operators = [
    ['$eq', orEmpty],
    ['$ne', orEmpty],
    ['$in', list],
    ['$nin', list],
    ['$none', list],
  ];
  if (type === 'string') operators.push(...['$contains', '$startsWith', '$endsWith'].map((key) => [key, value]));
  const inAnyCase = someOf([...operators]).map((condition) => ({ ...condition, $ignoreCase: true }));
  // Outside a row, ranges over digits in left-justified text are the database's to decide.
  if (type !== 'string' || name === 'NAME' || isInRow)
    operators.push(...['$gt', '$gte', '$lt', '$lte'].map((key) => [key, value]));
  return type === 'string' ? fc.oneof(someOf(operators), someOf(operators), inAnyCase) : someOf(operators);
}

/** Objects with one or two of these keys. */
const someOf = (choices) =>
  fc
    .array(fc.oneof(...choices.map(([key, values]) => fc.tuple(fc.constant(key), values))), {
      minLength: 1,
      maxLength: 2,
    })
    .map(Object.fromEntries);

function filters(choices, depth) {
  if (depth === 0) return someOf(choices);
  const inner = fc.array(filters(choices, depth - 1), { minLength: 1, maxLength: 3 });
  return someOf([...choices, ['$or', inner], ['$or', inner], ['$and', inner]]);
}

const inRow = filters(
  Object.entries(columns).map(([name, column]) => [name, conditions(name, column, true)]),
  1,
);
const byId = ['_id', conditions('_id', { type: 'string', wanted: [...ids, '', 'z'.repeat(70)] })];
const byRow = ['lines', fc.record({ $elemMatch: inRow })];
const anyFilter = filters(
  [
    ...Object.entries(fields).map(([name, each]) => [name in columns ? `lines.${name}` : name, conditions(name, each)]),
    byId,
    byId,
    byRow,
    byRow,
    byRow,
  ],
  2,
);

const rounds = 12;
const filtersEach = 250;

export async function compareFilters({ indexed }) {
  const seed = Number(process.env.FUZZ_SEED ?? Date.now() % 1e9);
  const file = emptyFile(indexed ? 'MVSCHEMA.INDEXED' : 'MVSCHEMA.FILTERED');
  // Building an index leaves out a value of over 255 bytes, which QM's own queries then miss too.
  const cut = (cell) => (indexed ? cell.slice(0, 255) : cell);
  const cells = fc.tuple(...Object.values(fields).map(({ stored }) => fc.constantFrom('', ...stored.map(cut))));
  const rows = fc.sample(cells, { seed, numRuns: 80, unbiased: true });
  const records = Object.fromEntries([...rows, []].map((row, index) => [ids[index] ?? `R${index}`, mv(row.join('^'))]));
  execute(`DELETE.INDEX ${file} ALL`);
  await withStore({}, (store) => put(store, file, records));

  const dictionaries = fc.record({ ...mapFields(fields, itemsFor), '@ID': idItems });
  for (const [round, items] of fc.sample(dictionaries, { seed, numRuns: rounds, unbiased: true }).entries()) {
    await withStore({}, (store) => put(store, `DICT ${file}`, items));
    if (indexed) {
      execute(`DELETE.INDEX ${file} ALL`);
      // An item whose code QM can't compile as a correlative gets no index.
      const made = Object.keys(fields).filter((name) => /Populating index/.test(execute(`MAKE.INDEX ${file} ${name}`)));
      assert.ok(made.length > 5, `Only ${made.join(', ')} have an index.`);
    }
    const login = locales[round % locales.length];
    await withLogin(login, () => withStore({}, (store) => compare(store, file, records, seed + round))).catch(
      (cause) => {
        throw new Error(`With FUZZ_SEED=${seed}, ${login} and ${JSON.stringify(items).replaceAll(mv('^'), '^')}`, {
          cause,
        });
      },
    );
  }
  return `${rounds * filtersEach} filters under ${rounds} dictionaries, seed ${seed}`;
}

async function compare(store, file, records, seed) {
  const scanned = memoryStore({ [file]: records }, { delimiters: store.delimiters });
  const [Live, Scanned] = [store, scanned].map((each) => compileModel(each, schema, file));
  const idsFrom = async (Model, filter) => (await Model.find(filter)).map(({ _id }) => _id).sort();
  await fc.assert(
    fc.asyncProperty(anyFilter, fc.nat(9), async (filter, way) => {
      const expected = await idsFrom(Scanned, filter);
      assert.deepEqual(await idsFrom(Live, filter), expected);
      if (way > 0) return;
      const streamed = [];
      for await (const { _id } of iterate(Live, filter)) streamed.push(_id);
      assert.deepEqual([streamed.sort(), await count(Live, filter)], [expected, expected.length]);
      const page = await Live.findAndCount(filter, { skip: 2, limit: 3 });
      assert.deepEqual([page.count, page.documents.length], [expected.length, expected.slice(2, 5).length]);
    }),
    { seed, numRuns: filtersEach },
  );
}
