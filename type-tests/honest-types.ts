// Each of these once had a type that did not tell the truth.
import { Schema, type FlattenDocument, type InferDocumentObject, type SchemaFilterKeys } from 'mvschema';
import type { Assert } from 'mvschema/testing';
import { order, type OrderSchema } from './order.js';

const part = new Schema({ name: { type: 'string', path: 1, required: true, meta: { label: 'Name', width: 20 } } });

// The second parameter adds properties that are only named like options.
true satisfies Assert<InferDocumentObject<typeof part, { description: string }>, { name: string; description: string }>;
true satisfies Assert<
  FlattenDocument<typeof part, { min: number; path: string; meta: 1 }>,
  { name: string; min: number; path: string; meta: 1 }
>;
// It chooses fields by type, dictionary, required or encrypted.
true satisfies Assert<
  InferDocumentObject<OrderSchema, { dictionary: string }>,
  { customer: string; status: 'O' | 'S' | null }
>;

// meta keeps its type in the definition.
type Meta<TSchema> =
  TSchema extends Schema<infer TDefinition extends { name: { meta: unknown } }> ? TDefinition['name']['meta'] : never;
true satisfies Assert<Meta<typeof part>, { readonly label: 'Name'; readonly width: 20 }>;

// Over a base, what was read compiles, however dirty; a literal that can never be valid does not.
const clean = order.decode('');
const dirty = order.safeDecode('').value;
order.encode({ ...dirty, status: 'S' }, { base: '' });
order.encode({ ...dirty, lines: [...dirty.lines, { sku: 'A', price: null }] }, { base: '' });
// @ts-expect-error -- not a status
order.encode({ ...clean, status: 'X' }, { base: '' });
// @ts-expect-error -- nor in bytes, among dirty fields
order.encodeBytes({ ...dirty, status: 'X' }, { base: new Uint8Array() });
// @ts-expect-error -- a required field
order.encode({ ...clean, customer: null }, { base: '' });
// @ts-expect-error -- a required column
order.encode({ ...clean, lines: [...clean.lines, { sku: null, price: 1 }] }, { base: '' });

// A generic function keeps the fields and the dictionaries of the schema that it derives from.
const audited = <TSchema extends Schema>(schema: TSchema) => schema.refine(() => []);
const stamped = <TSchema extends Schema>(schema: TSchema) => schema.extend({ by: { type: 'string', path: 99 } });
true satisfies Assert<ReturnType<typeof audited<OrderSchema>>, OrderSchema>;
true satisfies Assert<SchemaFilterKeys<ReturnType<typeof stamped<OrderSchema>>>, SchemaFilterKeys<OrderSchema>>;
export const bare = <TSchema extends Schema>(schema: TSchema): [TSchema, Schema] => [schema, schema.refine(() => [])];

// A field that extend may or may not be given is either.
declare const isOn: boolean;
const spread = part.extend({ ...(isOn && { name: { type: 'number', path: 1 }, more: { type: 'number', path: 2 } }) });
true satisfies Assert<InferDocumentObject<typeof spread>['name'], string | number | null>;
true satisfies Assert<InferDocumentObject<typeof spread>['more'], number | null | undefined>;
const either = part.extend(isOn ? { name: { type: 'number', path: 1, required: true } } : {});
true satisfies Assert<InferDocumentObject<typeof either>['name'], string | number>;
