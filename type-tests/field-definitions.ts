import { Schema, withRowIds, type FieldDefinitions, type InferSchemaPaths, type SchemaSource } from 'mvschema';
import type { Assert } from 'mvschema/testing';
import { order, type OrderSchema } from './order.js';

// Each definition is as it was written, through objects, arrays and embedded schemas.
true satisfies Assert<keyof FieldDefinitions<OrderSchema>, InferSchemaPaths<OrderSchema>>;
true satisfies Assert<FieldDefinitions<OrderSchema>['notes'], { readonly type: 'string'; readonly path: 4 }>;
export const invoice = new Schema({ order, grid: [[{ type: 'number', path: 9, meta: { unit: 'kg' } }]] });
true satisfies Assert<keyof FieldDefinitions<typeof invoice, { type: 'number' }>, 'order.lines.price' | 'grid'>;
true satisfies Assert<FieldDefinitions<typeof invoice, { meta: object }>['grid']['meta']['unit'], 'kg'>;
// eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- no field is of this kind
true satisfies Assert<keyof FieldDefinitions<OrderSchema, { foreignKey: object }>, never>;

// It needs no schema, and a row's id is no field.
true satisfies Assert<
  FieldDefinitions<SchemaSource<{ a: { type: 'ISOTime'; path: 1 } }>>,
  { a: { type: 'ISOTime'; path: 1 } }
>;
export const withIds = withRowIds(order);
true satisfies Assert<FieldDefinitions<typeof withIds>, FieldDefinitions<OrderSchema>>;
// eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- no schema has no fields
true satisfies Assert<keyof FieldDefinitions<null>, never>;

// Of fields that are not known, only the kind is.
true satisfies Assert<FieldDefinitions<Schema, { type: 'number' }>[string]['type'], 'number'>;
