import { expect, test } from 'vitest';
import {
  DataValidationError,
  Document,
  Schema,
  StoreError,
  latin1Delimiters,
  subroutine,
  unicodeDelimiters,
} from '../../../src/index.js';
import { failureOf } from '../../support/fake-qm.js';
import { brief, mv, number, show, text } from '../../support/records.js';

const order = new Schema({ customer: { ...text(1), required: true }, lines: [{ qty: { ...number(2), default: 1 } }] });

function quoting(...answer: string[]) {
  const calls: unknown[][] = [];
  function call(name: string, args: string[], options: object): Promise<string[]> {
    calls.push([name, args.map(show), options]);
    return Promise.resolve(answer.map(mv));
  }
  const quote = subroutine({ delimiters: latin1Delimiters, call }, 'QUOTE', [
    { name: 'order', inOut: order },
    { name: 'due', in: { type: 'ISOCalendarDate' } },
    { name: 'total', out: { type: 'number', dbDecimals: 2, min: 0 } },
  ]);
  return { quote, calls };
}

async function issuesFrom(call: Promise<unknown>): Promise<string[]> {
  const error = await failureOf(call);
  return error instanceof DataValidationError ? brief(error.issues) : [error.message];
}

test('it sends stored forms in order, and gives what comes out', async () => {
  const { quote, calls } = quoting('8^3', 'not read', '1250');
  expect(
    await quote({ order: { customer: '7', lines: [{}, { qty: 2 }] }, due: '2022-05-20' }, { context: 'c' }),
  ).toEqual({
    order: { customer: '8', lines: [{ qty: 3 }] },
    total: 12.5,
  });
  expect(calls).toEqual([['QUOTE', ['7^1]2', '19864', ''], { context: 'c' }]]);
});

test('bad input is refused with every issue, and nothing is sent', async () => {
  const { quote, calls } = quoting();
  const good = { order: { customer: '7' } };
  expect(await issuesFrom(quote({ order: { customer: mv('a^b') }, due: '2022-02-30' }))).toEqual([
    'contains_mark order.customer',
    'invalid_type due',
  ]);
  expect(await issuesFrom(quote({} as never))).toEqual(['required order.customer']);
  await expect(quote({ ...good, total: 1 } as never)).rejects.toThrow("QUOTE has no argument 'total' that goes in");
  await expect(quote('7' as never)).rejects.toThrow('must be an object');
  await expect(quote(good, { timeout: 1 } as never)).rejects.toThrow("Option 'timeout' is unknown");
  await expect(quote(good, { signal: AbortSignal.abort() })).rejects.toThrow('aborted');
  expect(calls).toEqual([]);
});

test.each([
  [
    ['^x', '', 'TBA'],
    ['required order.customer', 'unreadable order.lines.0.qty', 'unreadable total'],
  ],
  [['7', '', '-1'], ['too_small total']],
  [['7', '', '1]2'], ['unexpected_multivalue total']],
  [['7', '', '1^2'], ['unexpected_multivalue total']],
])('the results %j are refused, in words that say that it has run', async (answer, issues) => {
  const call = quoting(...answer).quote({ order: { customer: '7' } });
  expect(await issuesFrom(call)).toEqual(issues);
  await expect(call).rejects.toThrow(/^QUOTE has run, but/);
});

test('a host that drops an argument is an error', async () => {
  await expect(quoting('7', '').quote({ order: { customer: '7' } })).rejects.toThrow(StoreError);
});

test("the marks are the host's, and a schema keeps its rules", async () => {
  const host = {
    delimiters: unicodeDelimiters,
    call: (_: string, [first = '']: string[]) => Promise.resolve([`${first}\uf8fe2`]),
  };
  const refined = order.refine(({ customer }) =>
    customer === 'x' ? [{ path: ['customer'], message: 'is barred' }] : [],
  );
  const echo = subroutine(host, 'ECHO', [{ name: 'order', inOut: refined }]);
  expect(await echo({ order: { customer: 'þý' } })).toEqual({ order: { customer: 'þý', lines: [{ qty: 2 }] } });
  expect(await issuesFrom(echo({ order: { customer: 'x' } }))).toEqual(['custom order.customer']);
});

test.each([
  [[{ name: 'a' }], 'Argument 1 must have a name, and one of'],
  [[{ name: 'a', in: order, out: order }], 'Argument 1 must have'],
  [[{ name: 'a', in: order, inout: order }], 'Argument 1 must have'],
  [[{ name: 'a', in: text(1) }], "Argument 'a' must be a Schema, or a scalar definition with no path"],
  [[{ name: 'a', in: [{ type: 'string' }] }], "Argument 'a' must be a Schema"],
  [[{ name: 'a', in: { type: 'string', dbDecimals: 2 } }], "'a'"],
  [
    [
      { name: 'a', in: order },
      { name: 'a', out: order },
    ],
    "Argument 'a' is listed twice",
  ],
  [{}, 'must be a list'],
])('a bad list is refused at once (%#)', (args, message) => {
  expect(() =>
    subroutine({ delimiters: latin1Delimiters, call: () => Promise.resolve([]) }, 'S', args as never),
  ).toThrow(message);
});

test('a store with no call is refused', () => {
  expect(() => subroutine({ delimiters: latin1Delimiters } as never, 'S', [])).toThrow('a store that has call');
});

test('a document is sent over the record that it was read from, in the marks of the host', async () => {
  const whole = new Schema({ name: text(1), secret: text(2), lines: [{ sku: text(3), cost: text(4) }] });
  const shown = whole.omit(['secret', 'lines.cost']);
  const sent: string[] = [];
  const call = (_: string, args: string[]) => (sent.push(...args), Promise.resolve(args));
  const host = { delimiters: unicodeDelimiters, call };
  const document = Document.createDocumentFromRecordString(shown, mv('a^secret^p]q^1]2^unmapped'));
  document.name = 'b';
  document.lines.shift();
  const both = subroutine(host, 'S', [
    { name: 'one', in: shown },
    { name: 'two', inOut: shown },
  ]);
  await both({ one: document, two: document });
  expect(sent.splice(0)).toEqual(Array(2).fill('b^secret^q^2^unmapped'.replaceAll('^', unicodeDelimiters.am)));

  const other = new Schema({ name: text(2) });
  await expect(subroutine(host, 'S', [{ name: 'one', inOut: other }])({ one: document })).rejects.toThrow(
    "Argument 'one' is a document of another schema",
  );
  await subroutine(host, 'S', [{ name: 'one', in: other }])({ one: document });
  document.name = mv('a^b');
  expect(await issuesFrom(both({ one: document, two: document }))).toEqual([
    'contains_mark one.name',
    'contains_mark two.name',
  ]);
  await expect(both({ one: document, two: document })).rejects.toThrow("Field 'one.name' must not hold a mark");
  expect(sent).toEqual([`${unicodeDelimiters.am}b`]);
});
