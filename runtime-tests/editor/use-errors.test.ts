import { expect, test } from 'vitest';
import { errorsIn } from '../support/editor.js';

const order = `const order = new Schema({
  customer: { type: 'string', path: 1, required: true },
  status: { type: 'string', path: 2, enum: ['O', 'S'], dictionary: 'STATUS' },
  lines: [{ qty: { type: 'number', path: 3 } }],
});
const Order = compileModel(memoryStore(), order, 'ORDERS');\n`;

const badStatus = `Type '"X"' is not assignable to type '"O" | "S" | null | undefined'.`;
const badKey = `Type 'number' is not assignable to type 'Mistake<"Field 'stauts' can't be queried. Use _id, a field that has a dictionary, or a name from the dictionaries option.">'.`;

test.each([
  ["order.encode({ status: 'X' }, { base: '' });", 'status', badStatus],
  ["order.encodeBytes({ status: 'X' }, { base: new Uint8Array() });", 'status', badStatus],
  ["Order.updateById('1', { status: 'X' });", 'status', badStatus],
  ["new Order({ record: '', data: { status: 'X' } });", 'status', badStatus],
  [
    "order.encode({ lines: [{ qty: '1' }] }, { base: '' });",
    'qty',
    "Type 'string' is not assignable to type 'number'.",
  ],
  ['Order.find({ stauts: 1 });', 'stauts', badKey],
  ["Order.findAndCount({ _id: '1', $or: [{ status: 'O' }, { stauts: 1 }] });", 'stauts', badKey],
])('%s gets one line', (code, at, text) => {
  expect(errorsIn(order + code)).toEqual([{ at, text }]);
});

test('a new record is blamed for the field that it lacks', () => {
  expect(errorsIn(`${order}new Order({ data: { status: 'O' } });`)[0]?.text).toContain(
    "Property 'customer' is missing",
  );
});

test('a failed Assert names one field among forty, at the start', () => {
  const record = (type: string): string =>
    `{ ${Array.from({ length: 40 }, (_, index) => `f${index}: { qty: ${index === 23 ? type : 'string'} }[]`).join('; ')} }`;
  const code = `import type { Assert } from 'mvschema/testing'; true satisfies Assert<${record('number')}, ${record('string')}>;`;
  expect(errorsIn(code)[0]?.text.slice(0, 120)).toContain("The types differ at 'f23.qty'.");
});

test('an unknown sort key is shown the keys, and not the schema', () => {
  expect(errorsIn(`${order}Order.find({}, { sort: [['stauts', 1]] });`)[0]?.text).toMatch(
    /^Type '"stauts"' is not assignable to type '"(_id|status)" \| "(_id|status)"'\. Did you mean '"status"'\?$/,
  );
});

test('a misspelt field of a patch is offered its spelling, and one of another schema is named', () => {
  expect(errorsIn(`${order}order.encode({ statu: 'O' }, { base: '' });`)[0]?.text).toContain(
    "Did you mean to write 'status'?",
  );
  const either =
    "const person = new Schema({ age: { type: 'number', path: 1 } }); declare const either: typeof order | typeof person;";
  expect(errorsIn(`${order}${either} either.encode({ age: 1 }, { base: '' });`)[0]?.text).toContain(
    "Field 'age' is not in this schema, so nothing would be written.",
  );
});
