// The second parameter of InferDocumentObject and FlattenDocument, where it chooses fields by their kind.
import { Schema, withRowIds } from 'mvschema';
import type {
  FlattenDocument,
  InferDocumentObject,
  SchemaDefinition,
  SchemaTypeDefinition,
  SchemaTypeDefinitionNumber,
} from 'mvschema';
import type { Assert } from 'mvschema/testing';

export const schema = new Schema({
  total: { type: 'number', path: 1, required: true },
  notes: [{ type: 'string', path: 2, dictionary: 'NOTES' }],
  sizes: [{ type: 'number', path: 3, required: true }],
  words: [[{ type: 'string', path: 4 }]],
  grid: [[{ type: 'number', path: 5, required: true }]],
  rows: [{ qty: { type: 'number', path: 6, required: true }, lots: [{ type: 'string', path: 7 }] }],
});
type Containers = SchemaDefinition | readonly [SchemaTypeDefinition];
type Numbers = SchemaTypeDefinitionNumber | Containers;

// A list of scalars of another kind is left out, at any depth.
true satisfies Assert<
  InferDocumentObject<typeof schema, Numbers>,
  { total: number; sizes: number[]; grid: number[][]; rows: { qty: number }[] }
>;
true satisfies Assert<keyof FlattenDocument<typeof schema, Numbers>, 'total' | 'sizes' | 'grid' | 'rows.qty'>;
true satisfies Assert<keyof FlattenDocument<typeof schema, { dictionary: string } | readonly [object]>, 'notes'>;

// An array is looked into only if the kinds have arrays, and a kind of array may name its scalars.
true satisfies Assert<InferDocumentObject<typeof schema, SchemaTypeDefinitionNumber>, { total: number }>;
true satisfies Assert<InferDocumentObject<typeof schema, readonly [SchemaTypeDefinitionNumber]>, { sizes: number[] }>;

// A row keeps its id, which is not among the paths.
export const withIds = withRowIds(schema);
true satisfies Assert<InferDocumentObject<typeof withIds, Numbers>['rows'], { qty: number; _row: string | null }[]>;
true satisfies Assert<FlattenDocument<typeof withIds, Numbers>, FlattenDocument<typeof schema, Numbers>>;
