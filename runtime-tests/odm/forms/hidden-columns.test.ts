import { expect, test } from 'vitest';
import { coerce } from '../../../src/forms.js';
import { Schema } from '../../../src/index.js';
import { mv, show, text } from '../../support/records.js';

const order = new Schema({ lines: [{ sku: { ...text(1), required: true }, note: text(2), cost: text(3) }] });

function submit(schema: Schema, form: string): string {
  const patch = coerce(schema.partial()).validate(new URLSearchParams(form));
  return patch.success ? show(schema.encode(patch.value, { base: mv('A]B^^1]2') })) : 'refused';
}

test('a row that shows nothing keeps its hidden cells', () => {
  expect(submit(order.pick(['lines.note']), 'lines.0.note=&lines.1.note=')).toBe('A]B^^1]2');
  expect(submit(order.pick(['lines.note']), 'lines.0.note=&lines.1.note=fragile')).toBe('A]B^]fragile^1]2');
});

test('a blank row is still a spare one where a visible column is required', () => {
  expect(submit(order.omit(['lines.cost']), 'lines.0.sku=A&lines.1.sku=B&lines.2.sku=')).toBe('A]B^^1]2');
});
