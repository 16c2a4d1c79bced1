// The same slips with our schema and with zod's. Ours must name the cause on the first line, where an editor shows it.
import { expect, test } from 'vitest';
import { completionsAt, errorsIn } from '../support/editor.js';

const ours = `const order = new Schema({
  customer: { type: 'string', path: 1, required: true },
  status: { type: 'string', path: 2, enum: ['O', 'S'] },
  lines: [{ qty: { type: 'number', path: 3 } }],
});
const Order = compileModel(memoryStore(), order, 'ORDERS');\n`;
const zods = `import * as z from 'zod';
const order = z.object({ customer: z.string(), status: z.enum(['O', 'S']).nullish(), lines: z.array(z.object({ qty: z.number() })) });\n`;

const firstLine = (code: string): string => errorsIn(code)[0]?.text.split('\n')[0] ?? 'no error';

test.each<[string, string, RegExp]>([
  [
    "Order.find({}, { projection: ['customer', 'staus'] });",
    'order.pick({ customer: true, staus: true });',
    /^Type '"staus"'.*Did you mean '"status"'/,
  ],
  [
    "order.omit(['customer', 'lines.qyt']);",
    'order.omit({ customer: true, linse: true });',
    /^Type '"lines.qyt"'.*Did you mean '"lines.qty"'/,
  ],
  [
    "new Order({ _id: '1', data: { lines: [] } });",
    '({ lines: [] }) satisfies z.input<typeof order>;',
    /^Property 'customer' is missing/,
  ],
  ['order.encode({ lines: [] });', 'order.encode({ lines: [] });', /'Mistaken<"Field 'customer' is required\./],
  [
    "order.encode({ ...order.decode(''), status: 'X' }, { base: '' });",
    "order.encode({ ...order.parse(0), status: 'X' });",
    /^Type '"X"' is not assignable/,
  ],
  [
    "const a = { b: { type: 'string', path: 1 } }; new Schema(a);",
    "const a = { type: 'string' }; z.array(a);",
    /'Mistaken<"Field 'b' has a type that has widened/,
  ],
  ["new Schema({ a: { type: 'strng', path: 1 } });", 'z.strng();', /'Mistake<"Field 'a' has the unknown type 'strng'/],
  [
    "mv.toISOCalendarDate('2023-02-29');",
    'z.iso.date().encode(5);',
    /'Mistake<"'2023-02-29' is not a real date written YYYY-MM-DD\.">'/,
  ],
])('%s', (slip, withZod, cause) => {
  expect([firstLine(ours + slip), firstLine(zods + withZod) === 'no error']).toEqual([
    expect.stringMatching(cause),
    false,
  ]);
});

test("an enum's default completes as zod's does", () => {
  const offered = completionsAt("new Schema({ a: { type: 'string', path: 1, enum: ['O', 'S'], default: '§' } });");
  expect([offered.filter(Boolean), completionsAt(`${zods}z.enum(['O', 'S']).default('§');`)]).toEqual([
    ['O', 'S'],
    ['O', 'S'],
  ]);
});
