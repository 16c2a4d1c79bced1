import {
  Schema,
  type DocumentData,
  type DocumentPatch,
  type FlattenDocument,
  type InferSchemaPaths,
  type InferUnvalidatedObject,
} from 'mvschema';
import type { Assert } from 'mvschema/testing';
import type { OrderSchema } from './order.js';

// In the input, whatever can be filled in is optional, at every depth.
true satisfies Assert<
  DocumentData<OrderSchema>,
  {
    customer: string;
    status?: 'O' | 'S' | null | undefined;
    ship?: { city?: string | null | undefined } | undefined;
    notes?: (string | null)[] | undefined;
    lines?: { sku: string; price?: number | null | undefined }[] | undefined;
  }
>;

// An embedded object is needed if something in it is.
export const nested = new Schema({ a: { b: { c: { type: 'number', path: 1, required: true } } } });
true satisfies Assert<DocumentData<typeof nested>, { a: { b: { c: number } } }>;
// In a patch it is optional, but can't be emptied.
true satisfies Assert<DocumentPatch<typeof nested>, { a?: { b?: { c?: number | undefined } | undefined } | undefined }>;

// A record that failed validation can hold null anywhere, and any string in an enum.
true satisfies Assert<
  InferUnvalidatedObject<OrderSchema>,
  {
    customer: string | null;
    status: string | null;
    ship: { city: string | null };
    notes: (string | null)[];
    lines: { sku: string | null; price: number | null }[];
  }
>;

// Flattening drops the arrays.
true satisfies Assert<
  FlattenDocument<OrderSchema>,
  {
    customer: string;
    status: 'O' | 'S' | null;
    'ship.city': string | null;
    notes: string | null;
    'lines.sku': string;
    'lines.price': number | null;
  }
>;
true satisfies Assert<InferSchemaPaths<OrderSchema>, keyof FlattenDocument<OrderSchema>>;

// Paths go through an embedded schema.
export const outer = new Schema({ rows: [nested] });
true satisfies Assert<InferSchemaPaths<typeof outer>, 'rows.a.b.c'>;
