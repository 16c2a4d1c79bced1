import type { StandardSchemaV1 } from '@standard-schema/spec';
import { Schema, compileModel, memoryStore, withRowIds } from 'mvschema';
import type {
  DocumentData,
  DocumentPatch,
  FieldPath,
  FlattenDocument,
  InferDocumentObject,
  SchemaFilterKeys,
  StrictPatch,
} from 'mvschema';
import { coerce } from 'mvschema/forms';
import type { JsonPatch } from 'mvschema/patch';
import type { Assert } from 'mvschema/testing';

const lot = new Schema({ lot: { type: 'string', path: 5 } });
const plain = new Schema(
  {
    status: { type: 'string', path: 1 },
    tags: [{ type: 'string', path: 2 }],
    lines: [
      {
        sku: { type: 'string', path: 3, required: true, dictionary: 'SKU' },
        cost: { type: 'number', path: 4 },
        lots: [lot],
      },
    ],
  },
  { dictionaries: { total: 'TOTAL' } },
);
export const order = withRowIds(plain.omit(['lines.cost']));
type Lot = { _row: string | null; lot: string | null };

// Every row has an id, and a list of scalars has none.
true satisfies Assert<
  InferDocumentObject<typeof order>,
  { status: string | null; tags: (string | null)[]; lines: { _row: string | null; sku: string; lots: Lot[] }[] }
>;
export const grid = withRowIds(new Schema({ a: { grid: [[lot]] } }));
true satisfies Assert<InferDocumentObject<typeof grid>, { a: { grid: Lot[][] } }>;
order satisfies Schema;

// Paths and filters don't see the ids.
true satisfies Assert<
  FieldPath<typeof order>,
  'status' | 'tags' | 'lines' | 'lines.sku' | 'lines.lots' | 'lines.lots.lot'
>;
true satisfies Assert<keyof FlattenDocument<typeof order>, 'status' | 'tags' | 'lines.sku' | 'lines.lots.lot'>;
true satisfies Assert<SchemaFilterKeys<typeof order>, '_id' | 'lines.sku' | 'total'>;

// pick, omit, refine and extend keep them.
export const picked = order.pick(['lines.lots.lot']);
true satisfies Assert<InferDocumentObject<typeof picked>, { lines: { _row: string | null; lots: Lot[] }[] }>;
export const omitted = order.omit(['lines.sku', 'lines.lots.lot', 'tags']);
true satisfies Assert<InferDocumentObject<typeof omitted>, { status: string | null }>;
export const extended = omitted.refine(() => []).extend({ lots: [lot] }, { dictionaries: { more: 'MORE' } });
true satisfies Assert<InferDocumentObject<typeof extended>, { status: string | null; lots: Lot[] }>;
export const twice = withRowIds(extended).extend({ again: [lot] });
true satisfies Assert<InferDocumentObject<typeof twice>, { status: string | null; lots: Lot[]; again: Lot[] }>;

// A new record needs no ids, but the validator does.
({ lines: [{ sku: 'A' }] }) satisfies DocumentData<typeof order>;
({ lines: [{ _row: null, sku: 'A' }] }) satisfies StandardSchemaV1.InferInput<typeof order>;
// @ts-expect-error -- no _row
({ lines: [{ sku: 'A' }] }) satisfies StandardSchemaV1.InferInput<typeof order>;
true satisfies Assert<StandardSchemaV1.InferInput<typeof plain>, DocumentData<typeof plain>>;

// A patch needs them, and a row may leave out any column.
type LotPatch = { _row: string | null; lot?: string | null | undefined };
type LinesPatch = { _row: string | null; sku?: string | undefined; lots?: LotPatch[] | undefined }[] | null | undefined;
true satisfies Assert<DocumentPatch<typeof order>['lines'], LinesPatch>;
true satisfies Assert<StrictPatch<typeof order>['lines'], LinesPatch>;
const { lines } = order.decode('');
order.encode({ lines: lines.map(({ _row }) => ({ _row, lots: [] })) }, { base: '' });
order.encode(order.safeDecode('').value, { base: '' });
// @ts-expect-error -- no _row
order.encode({ lines: [{ sku: 'A' }] }, { base: '' });
// @ts-expect-error -- none in the inner row
order.encode({ lines: [{ _row: 'x', lots: [{ lot: 'L' }] }] }, { base: '' });

export const Order = compileModel(memoryStore(), order, 'ORDERS');
// @ts-expect-error -- no _row
void Order.updateById('1', { lines: [{ sku: 'A' }] });
export const projected = await Order.findById('1', { projection: ['lines.sku'] });
true satisfies Assert<
  typeof projected,
  { _id: string; __v: string; lines: { _row: string | null; sku: string }[] } | null
>;

[
  { op: 'replace', path: '/lines/0/_row', value: 'x' },
  { op: 'replace', path: '/lines/0', value: { _row: 'x' } },
  { op: 'replace', path: '/lines', value: lines },
  { op: 'add', path: '/lines/-', value: { sku: 'A' } },
] satisfies JsonPatch<typeof order>;

// A body that keeps its version.
const note = new Schema({ text: { type: 'string', path: 1 } });
export const body = note.partial({ version: true });
export const strictBody = note.partial({ strict: true, version: true });
export const form = coerce(body);
type Body = { _id?: string | undefined; __v: string; text?: string | null | undefined };
true satisfies Assert<StandardSchemaV1.InferOutput<typeof body>, Body>;
true satisfies Assert<StandardSchemaV1.InferInput<typeof strictBody>, Body>;
true satisfies Assert<StandardSchemaV1.InferOutput<typeof form>, Body>;
