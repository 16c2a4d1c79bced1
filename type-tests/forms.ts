import type { StandardSchemaV1 } from '@standard-schema/spec';
import { Schema, type DocumentPatch, type InferDocumentObject } from 'mvschema';
import { coerce, type FormSchema } from 'mvschema/forms';
import type { Assert } from 'mvschema/testing';
import * as v from 'valibot';

const order = new Schema({
  status: { type: 'string', path: 1, enum: ['O', 'S'], required: true },
  lines: [{ qty: { type: 'number', path: 2 } }],
});

// Both can be exported from a project that emits declarations.
export const whole = coerce(order);
export const patch = coerce(order.partial());

// Each is a Standard Schema whose output is that of the schema it was made from.
whole satisfies StandardSchemaV1;
true satisfies Assert<
  StandardSchemaV1.InferOutput<typeof whole>,
  { status: 'O' | 'S'; lines: { qty: number | null }[] }
>;
true satisfies Assert<StandardSchemaV1.InferOutput<typeof patch>, DocumentPatch<typeof order>>;

// Its input is any of the three kinds of form, and not a query string.
[new FormData(), new URLSearchParams(), { 'lines.0.qty': '5' }] satisfies StandardSchemaV1.InferInput<typeof whole>[];
// @ts-expect-error -- text is not a form
'status=O' satisfies StandardSchemaV1.InferInput<typeof whole>;

// A whole record can be written as a new one, and a patch only over a base.
const created = whole.validate(new FormData(), { id: '1' });
const changed = patch.validate(new FormData());
if (created.success) order.encode(created.value);
if (changed.success) order.encode(changed.value, { base: 'O' });
// @ts-expect-error -- a patch may lack the status
if (changed.success) order.encode(changed.value);
// @ts-expect-error -- there is a value only on success
created.value;

// It keeps the type of a schema that is a type parameter.
export const formOf = <TSchema extends Schema>(schema: TSchema): FormSchema<InferDocumentObject<TSchema>> =>
  coerce(schema);

// @ts-expect-error -- another library's schema has no fields to convert to
coerce(v.object({}));
// @ts-expect-error -- nor has the result of coerce
coerce(whole);
