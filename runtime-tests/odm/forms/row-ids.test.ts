import { expect, test } from 'vitest';
import { applyForm, coerce } from '../../../src/forms.js';
import { Schema, withRowIds } from '../../../src/index.js';
import { brief, mv, refusal, show, text } from '../../support/records.js';
import { base, openOrders, order, readLines } from '../../support/row-ids.js';

const [first, second, third] = readLines().map((line) => line._row ?? '');

test('applyForm goes by its indexes', async () => {
  const { read, stored } = openOrders();
  const found = await read();
  applyForm(found, new URLSearchParams('lines.0._remove=on&lines.2._order=0&lines.2.qty=&lines.1.qty=5&lines.3.sku=N'));
  expect(found.lines.map((line) => line._row)).toEqual([third, second, null]);
  await found.save();
  expect(await stored()).toBe('O^B]A]N^?]5]1^30]20]^M]L]^s]r]');
});

test('it takes ids that agree with the indexes, and refuses others', async () => {
  const found = await openOrders().read();
  const send = (form: Record<string, unknown>) =>
    refusal(() => {
      applyForm(found, form);
    });
  expect(send({ 'lines.0._row': second, 'lines.0._remove': 'on' })).toEqual(['conflict lines.0._row']);
  expect(send({ 'lines.0._row': '', 'lines.0.sku': 'N' })).toEqual(['conflict lines.0._row']);
  expect(send({ 'lines.3._row': first })).toEqual(['conflict lines.3._row']);
  expect(send({ 'lines.0._row': first, 'lines.0.qty': '9', 'lines.3._row': '' })).toEqual([]);
  expect(found.lines.map((line) => line.qty)).toEqual([9, 2, null]);
});

test('coerce takes an id from a hidden input, a blank one for a new row, and drops a spare row', () => {
  const form = `lines.0._row=${third}&lines.1._row=&lines.1.sku=N&lines.2._row=&lines.2.sku=`;
  const result = coerce(order.partial()).validate(new URLSearchParams(form));
  expect(show(order.encode(result.success ? result.value : {}, { base: mv(base) }))).toBe('O^B]N^?]1^30]^M]^s]');
});

test('coerce refuses a row that has no input for its id, even a blank one', () => {
  const { issues } = coerce(order.partial()).validate(new URLSearchParams('lines.4.sku=A&lines.4.lots.0.lot='));
  expect(brief(issues)).toEqual(['required lines.4._row', 'required lines.4.lots.0._row']);
});

test('in a patch, a row with an id keeps a checkbox that is not sent, and a new row has it unchecked', () => {
  const gifts = withRowIds(new Schema({ lines: [{ sku: text(1), wrap: { isGift: { type: 'boolean', path: 2 } } }] }));
  const form = 'lines.0._row=a&lines.1._row=b&lines.1.wrap.isGift=0&lines.2._row=&lines.2.sku=N';
  const lines = [
    { _row: 'a' },
    { _row: 'b', wrap: { isGift: false } },
    { _row: null, sku: 'N', wrap: { isGift: false } },
  ];
  expect(coerce(gifts.partial()).validate(new URLSearchParams(form))).toEqual({ success: true, value: { lines } });
});
