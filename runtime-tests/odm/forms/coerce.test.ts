import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import { expect, test } from 'vitest';
import { coerce } from '../../../src/forms.js';
import { InvalidParameterError, Schema } from '../../../src/index.js';
import { outcome } from '../../support/forms.js';
import { brief, number, show, text } from '../../support/records.js';

const order = new Schema(
  { tags: [text(1)], lines: [{ qty: { ...number(2), min: 1 }, lots: [number(3)] }] },
  { idMatch: /^\d+$/ },
).refine(({ lines }) =>
  lines.flatMap(({ qty }, index) => (qty === 13 ? [{ path: ['lines', index, 'qty'], message: 'is unlucky' }] : [])),
);
const form = coerce(order);

test('issues name the inputs, after gaps and spare rows, and all come at once', () => {
  const { issues } = form.validate(
    new URLSearchParams('lines.0.qty=&lines.4.qty=0&lines.7.qty=1e400&lines.7.lots.3=x'),
  );
  expect(issues?.map(({ path, position, message }) => [path, position, message])).toEqual([
    [['lines', 4, 'qty'], '2.1', "Field 'lines.4.qty' must be at least 1 (found 0)."],
    [['lines', 7, 'qty'], '2.2', "Field 'lines.7.qty' has more digits than can be kept exactly."],
    [['lines', 7, 'lots', 3], '3.2.1', `Field 'lines.7.lots.3' must be a finite number (found "x").`],
  ]);
});

test('so do the issues of refine, which never sees a refused value', () => {
  expect(form.validate({ 'lines.5.qty': '13' }).issues?.[0]?.message).toBe("Field 'lines.5.qty' is unlucky.");
  expect(outcome(form, 'lines.5.qty=13&lines.6.qty=1&lines.6.qty=2')).toEqual(['conflict lines.6.qty']);
});

test('options go to validate', () => {
  expect(brief(form.validate({}, { id: 'x' }).issues)).toEqual(['id_no_match _id']);
});

test('an object may be nested, flat, both, or an instance with getters', () => {
  class State {
    readonly #qty = '5';
    get lines(): object[] {
      return [{ qty: this.#qty }];
    }
  }
  const sparse = Object.assign([], { 4_000_000_000: { qty: '5' } });
  for (const given of [{ lines: sparse }, { lines: { 30: { qty: 5 } } }, { 'lines.0': { qty: '5' } }, new State()])
    expect(outcome(form, given)).toEqual({ tags: [], lines: [{ qty: 5, lots: [] }] });
});

test('what is no form is an issue, never an empty record', () => {
  const throwing = Object.defineProperty({}, 'tags', { enumerable: true, get: () => JSON.parse('') as unknown });
  for (const given of [null, undefined, 'tags=a', [], new Map(), Promise.resolve(new FormData()), throwing])
    expect(brief(form.validate(given).issues)).toEqual(['invalid_type']);
});

test('what is no schema is refused at once', () => {
  for (const given of [undefined, {}, form]) expect(() => coerce(given as never)).toThrow(InvalidParameterError);
});

test('Hono takes it as a validator of either encoding', async () => {
  const app = new Hono().post('/', sValidator('form', form), (context) =>
    context.text(show(order.encode(context.req.valid('form')))),
  );
  const query = new URLSearchParams('tags[]=a&tags[]=b&lines[2].qty=5&lines[2].lots=1&lines[2].lots=2&save=');
  const multipart = new FormData();
  for (const [name, value] of query) multipart.append(name, value);
  multipart.append('attachment', new File(['x'], 'x.txt'));
  for (const body of [query, multipart])
    expect(await (await app.request('/', { method: 'POST', body })).text()).toBe('a]b^5^1|2');
  expect((await app.request('/', { method: 'POST', body: new URLSearchParams('lines.0.qty=0') })).status).toBe(400);
});
