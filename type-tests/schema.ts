import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import {
  Schema,
  type DictionariesOption,
  type DocumentData,
  type InferDocumentObject,
  type InferSchemaPaths,
  type InferUnvalidatedObject,
  type SchemaConstructorOptions,
  type SchemaDefinition,
  type SchemaTypeDefinition,
} from 'mvschema';
import type { Assert } from 'mvschema/testing';
import { toValibot } from 'mvschema/valibot';
import { expectType } from 'ts-expect';
import type * as v from 'valibot';
import { order, type OrderSchema } from './order.js';

// safeDecode is exact on success, and honest on failure.
const result = order.safeDecode('');
if (result.success) true satisfies Assert<typeof result.value, InferDocumentObject<OrderSchema>>;
else true satisfies Assert<typeof result.value, InferUnvalidatedObject<OrderSchema>>;

// With a base, a patch compiles, and so does whatever was read.
order.encode({ status: 'S', ship: null }, { base: '' });
order.encode(result.value, { base: '', clear: ['lines.price', 'ship'] });
order.encodeBytes({ status: null }, { base: new Uint8Array(), encoding: 'latin1' });
// @ts-expect-error -- without a base, customer is needed
order.encode({ status: 'S' });
// @ts-expect-error -- not a member of the enum
order.encode({ status: 'X' }, { base: '' });
// @ts-expect-error -- a required field can't be emptied
order.encode({ customer: null }, { base: '' });
// @ts-expect-error -- a row is given whole
order.encode({ lines: [{ price: 1 }] }, { base: '' });
// @ts-expect-error -- no such field
order.encode({ customer: '1' }, { clear: ['lines.cost'] });
// @ts-expect-error -- an association has no one position
order.transformPathToOrdinalPosition('lines');

// Every schema is a bare Schema, whose fields are unknown.
expectType<Schema>(order);
expectType<Schema[]>([new Schema({}), new Schema({ order, list: [{ type: 'boolean', path: 1, required: true }] })]);
interface Declared {
  name: { type: 'string'; path: 1 };
}
declare const declared: Declared;
expectType<Schema>(new Schema(declared));
true satisfies Assert<InferDocumentObject<Schema>, Record<string, unknown>>;
true satisfies Assert<InferSchemaPaths<Schema>, string>;
// @ts-expect-error -- but not every schema is this one
expectType<OrderSchema>(new Schema({ customer: { type: 'number', path: 1 } }));

// A caller's generic keeps the record's type.
function rewrite<TSchema extends Schema>(schema: TSchema, base: string): InferDocumentObject<TSchema> {
  return schema.decode(schema.encode(schema.decode(base), { base }));
}
expectType<'O' | 'S' | null>(rewrite(order, '').status);

// A definition built at run time compiles, whole or in part.
declare const dynamic: SchemaDefinition;
declare const field: SchemaTypeDefinition;
declare const position: number;
export const built = new Schema(dynamic);
true satisfies Assert<InferDocumentObject<typeof built>, Record<string, unknown>>;
export const mixed = new Schema({
  dynamic,
  rows: [dynamic],
  a: { type: 'string', path: position },
  b: { type: 'string', path: `${position}.2` },
});
true satisfies Assert<
  InferDocumentObject<typeof mixed>,
  { dynamic: Record<string, unknown>; rows: Record<string, unknown>[]; a: string | null; b: string | null }
>;
expectType<Schema>(new Schema({ field }));

// An ODM's wrappers compile, and keep the inference.
function define<const TDefinition extends SchemaDefinition, const TDictionaries extends DictionariesOption>(
  definition: TDefinition,
  options?: SchemaConstructorOptions<TDictionaries>,
) {
  return new Schema(definition, options);
}
function audited<const TDefinition extends SchemaDefinition>(definition: TDefinition) {
  return new Schema({ body: definition, by: { type: 'string', path: 99 } });
}
function extended<const TDefinition extends SchemaDefinition>(definition: TDefinition) {
  return new Schema({ ...definition, by: { type: 'string', path: 99 } });
}
class Entity<const TDefinition extends SchemaDefinition> extends Schema<TDefinition> {}
export const wrapped = define({ a: { type: 'string', path: 1, enum: ['x'] } });
export const nested = audited({ a: { type: 'number', path: 1 } });
export const spread = extended({ a: { type: 'number', path: 1 } });
true satisfies Assert<InferDocumentObject<typeof wrapped>, { a: 'x' | null }>;
true satisfies Assert<InferDocumentObject<typeof nested>, { body: { a: number | null }; by: string | null }>;
true satisfies Assert<InferDocumentObject<typeof spread>, { a: number | null; by: string | null }>;
expectType<number | null>(new Entity({ a: { type: 'number', path: 1 } }).decode('').a);

// A cipher counts whether it is written in place or passed in typed options.
declare const options: SchemaConstructorOptions;
export const inPlace = new Schema(
  { pin: { type: 'string', path: 1, encrypted: true } },
  { encrypt: (text) => text, decrypt: (text) => text },
);
export const passed = new Schema({ pin: { type: 'string', path: 1, encrypted: true } }, options);
// An embedded schema brings its own.
export const embedding = new Schema({ rows: [inPlace] });
// @ts-expect-error -- half a cipher
new Schema({ pin: { type: 'string', path: 1, encrypted: true } }, { encrypt: (text: string) => text });
// @ts-expect-error -- a misspelt option
new Schema({}, { idMatches: /1/ });
// @ts-expect-error -- an unknown option; runtime-tests/editor checks the wording of each mistake
new Schema({ rows: [{ a: { type: 'string', path: 1, requierd: true } }] });
// @ts-expect-error -- a path of zero
new Schema({ a: { type: 'string', path: 0 } });
// @ts-expect-error -- four positions
new Schema({ a: [[{ type: 'string', path: '1.1' }]] });

// Standard Schema and valibot see the same input and output.
expectType<StandardSchemaV1 & StandardJSONSchemaV1>(order);
true satisfies Assert<StandardSchemaV1.InferInput<OrderSchema>, DocumentData<OrderSchema>>;
true satisfies Assert<StandardSchemaV1.InferOutput<OrderSchema>, InferDocumentObject<OrderSchema>>;
export const valibotOrder = toValibot(order);
true satisfies Assert<v.InferInput<typeof valibotOrder>, DocumentData<OrderSchema>>;
true satisfies Assert<v.InferOutput<typeof valibotOrder>, InferDocumentObject<OrderSchema>>;
