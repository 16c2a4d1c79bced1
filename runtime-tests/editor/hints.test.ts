import { expect, test } from 'vitest';
import { completionsAt, hoverAt } from '../support/editor.js';

const order = `const order = new Schema({
  /** Open or shipped. */
  status: { type: 'string', path: 1, enum: ['O', 'S'], required: true, dictionary: 'STATUS' },
  lines: [{ price: { type: 'number', path: 2, dictionary: 'PRICE' }, tag: new Schema({ on: { type: 'boolean', path: 3 } }) }],
}, { dictionaries: { name: 'NAME' } });
const Order = compileModel(memoryStore(), order, 'ORDERS');\n`;

const lines = 'lines: { price: number | null; tag: { on: boolean | null; }; }[];';

test.each([
  ['type §T = mv.InferDocumentObject<typeof order>;', `type T = { status: "O" | "S"; ${lines} }`],
  [
    'type §T = mv.InferModelObject<typeof order>;',
    `type T = { _id: string; __v: string; status: "O" | "S"; ${lines} }`,
  ],
  ["const §v = order.decode('');", `const v: { status: "O" | "S"; ${lines} }`],
  [
    "const §v = order.omit(['status', 'lines.price']).extend({ n: { type: 'number', path: 9 } }).decode('');",
    'const v: { lines: { tag: { on: boolean | null; }; }[]; n: number | null; }',
  ],
  ['type §T = mv.InferUnvalidatedObject<typeof order>;', `type T = { status: string | null; ${lines} }`],
  [
    'type §T = mv.DocumentData<typeof order>;',
    'type T = { status: "O" | "S"; lines?: { price?: number | null | undefined; tag?: { on?: boolean | null | undefined; } | undefined; }[] | undefined; }',
  ],
  [
    'type §T = mv.FlattenDocument<typeof order>;',
    'type T = { status: "O" | "S"; "lines.price": number | null; "lines.tag.on": boolean | null; }',
  ],
])('%s hovers as a flat object', (code, expected) => {
  expect(hoverAt(order + code).type).toBe(expected);
});

test("a field's comment follows it into the record", () => {
  expect(hoverAt(`${order}order.decode('').§status;`).documentation).toBe('Open or shipped.');
  const derived = "order.pick(['status', 'lines']).omit(['lines']).extend({})";
  expect(hoverAt(`${order}${derived}.decode('').§status;`).documentation).toBe('Open or shipped.');
});

test.each([
  [
    "const §v = await Order.findById('1');",
    `const v: mv.ModelWith<{ _id: string; __v: string; status: "O" | "S"; ${lines} }`,
  ],
  ["const §v = new Order({ record: '' });", `const v: mv.ModelWith<{ status: "O" | "S"; ${lines} }`],
  ["order.§encode({ status: 'O' });", '(method) SchemaMembers.encode<'],
  ['Order.§find();', '(method) find<'],
])('the hover of %s does not start with the definition', (code, start) => {
  expect(hoverAt(order + code).type.slice(0, start.length)).toBe(start);
});

const types = ['ISOCalendarDate', 'ISOCalendarDateTime', 'ISOTime', 'boolean', 'number', 'string'];
const common = [
  'dictionary',
  'dictionaryCode',
  'dictionaryConversion',
  'encrypted',
  'justify',
  'required',
  'rowKey',
  'rule',
  'default',
  'description',
  'meta',
];
const ofStrings = [...common, 'enum', 'foreignKey', 'match', 'minLength', 'maxLength'];

test.each<[string, string[]]>([
  ["new Schema({ a: { type: '§' } });", types],
  ["new Schema({ a: [{ b: { path: 1, type: '§' } }] });", types],
  [
    "new Schema({ a: { type: 'number', path: 1, § } });",
    ['dbDecimals', 'dbFormat', 'enum', 'min', 'max', 'round', ...common],
  ],
  ["new Schema({ a: [{ b: { type: 'string', path: 1, § } }] });", ofStrings],
  ["new Schema({ a: { type: 'string', path: 1, req§ } });", ofStrings],
  ["new Schema({ a: { type: 'boolean', § } });", [...common, 'dbValues', 'path']],
  ["new Schema({ a: [{ b: { type: 'boolean', pa§ } }] });", [...common, 'dbValues', 'path']],
  ["new Schema({ a: { type: 'ISOTime', path: 1, dbFormat: '§' } });", ['ms', 's']],
  [
    'new Schema({}, { § });',
    ['decrypt', 'delimiters', 'dictionaries', 'encrypt', 'idForeignKey', 'idJustify', 'idMatch'],
  ],
  ["new Schema({ a: { type: 'string', path: 1, justify: '§' } });", ['left', 'right']],
  ["new Schema({ a: { type: 'boolean', path: 1, dictionaryConversion: '§' } });", ['B']],
  ["new Schema({}, { idJustify: '§' });", ['left', 'right']],
  ["new Schema({}, { dictionaries: { a: { type: 'string', dictionary: 'A', justify: '§' } } });", ['left', 'right']],
  ["order.decode('').§", ['lines', 'status']],
  ["order.decode('').lines[0].§", ['price', 'tag']],
  ["order.encode({ status: '§' });", ['O', 'S']],
  ["order.encode({ § }, { base: '' });", ['lines', 'status']],
  ["order.transformPathToOrdinalPosition('§');", ['lines.price', 'lines.tag.on', 'status']],
  ["order.encode({}, { base: '', clear: ['§'] });", ['lines', 'lines.price', 'lines.tag', 'lines.tag.on', 'status']],
  ["order.omit(['§']);", ['lines', 'lines.price', 'lines.tag', 'lines.tag.on', 'status']],
  ["order.extend({ a: { type: '§' } });", types],
  ["Order.find({}, { projection: ['§'] });", ['lines', 'lines.price', 'lines.tag', 'lines.tag.on', 'status']],
  [
    "Order.findById('1', { projection: ['status', '§'] });",
    ['lines', 'lines.price', 'lines.tag', 'lines.tag.on', 'status'],
  ],
  ['order.encode({ § });', ['lines', 'status']],
  ['new Order({ data: { § } });', ['lines', 'status']],
  ["mv.compoundId('*', { a: { type: '§' } });", types],
  ['Order.find({ § });', ['$and', '$or', '_id', 'lines', 'lines.price', 'name', 'status']],
  ["Order.find({ status: '§' });", ['O', 'S']],
  ["Order.find({ status: { $in: ['§'] } });", ['O', 'S']],
  ["Order.find({}, { sort: [['§']] });", ['_id', 'lines.price', 'name', 'status']],
])('%s completes', (code, expected) => {
  expect(completionsAt(order + code)).toEqual([...expected].sort());
});
