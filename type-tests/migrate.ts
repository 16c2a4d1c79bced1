import { Schema, unicodeDelimiters, type InferDocumentObject, type Issue } from 'mvschema';
import { migrateRecord, type Converters, type MigrateResult } from 'mvschema/migrate';
import type { Assert } from 'mvschema/testing';

const before = new Schema({ name: { type: 'string', path: 1 }, lines: [{ qty: { type: 'number', path: 2 } }] });
const after = new Schema({ name: [{ type: 'string', path: 3, required: true }] }, { dictionaries: { total: 'TOTAL' } });

// Any two schemas will do, and the result can be exported from a project that emits declarations.
export const result = migrateRecord(before, after, '', { delimiters: unicodeDelimiters });
true satisfies Assert<typeof result, MigrateResult>;
migrateRecord(
  before.omit(['lines']),
  after.refine(() => []),
  '',
);

// So will a schema that is a type parameter.
export const convert = <TSchema extends Schema>(from: TSchema, to: TSchema): [TSchema, MigrateResult] => [
  to,
  migrateRecord(from, to, ''),
];

// Looking at the issues gives the record, even once they are taken apart.
const { record, issues } = result;
if (issues) true satisfies Assert<[typeof record, typeof issues], [undefined, Issue[]]>;
else true satisfies Assert<typeof record, string>;

// @ts-expect-error -- there may be no record
result.record satisfies string;
// @ts-expect-error -- a definition is not a schema
migrateRecord({ name: { type: 'string', path: 1 } }, after, '');
// @ts-expect-error -- a record is a string
migrateRecord(before, after, ['Ann']);

// A program that wraps or mocks the function keeps its parameters.
export const forward = (...given: Parameters<typeof migrateRecord>) => migrateRecord(...given);
type Options = Parameters<typeof migrateRecord>[3];
export const withOptions = (options: Options) => [migrateRecord(before, after, '', options), { ...options }];
export const withAnySchema = <TSchema extends Schema>(schema: TSchema, options: Options): [TSchema, MigrateResult] => [
  schema,
  migrateRecord(schema, after, '', options),
];
export const withRest = (...rest: [record: string, options?: Options]) => migrateRecord(before, after, ...rest);
export const bound = migrateRecord.bind(undefined, before, after);
export const mock: typeof migrateRecord = (_before, _after, text) => ({ record: text });

const oldOrder = new Schema({
  status: { type: 'string', path: 1, enum: ['OPEN', 'SHIPPED'], required: true },
  tags: [{ type: 'string', path: 2 }],
  phone: { type: 'string', path: 3 },
  address: { city: { type: 'string', path: 4 } },
  7: { type: 'boolean', path: 7 },
  lines: [{ qty: { type: 'number', path: 5, required: true }, serials: [{ type: 'string', path: 6 }] }],
});
const newOrder = new Schema({
  status: { type: 'string', path: 1, enum: ['O', 'S'], required: true },
  tags: { type: 'string', path: 2 },
  phone: [{ type: 'string', path: 3 }],
  address: { type: 'string', path: 4 },
  7: { type: 'boolean', path: 7 },
  lines: [
    { qty: { type: 'number', path: 5 }, serials: [{ type: 'number', path: 6 }], total: { type: 'number', path: 8 } },
  ],
});

// The arguments of each function follow from its key.
migrateRecord(oldOrder, newOrder, '', {
  convert: {
    status(old, order, rows) {
      true satisfies Assert<typeof old, 'OPEN' | 'SHIPPED'>;
      true satisfies Assert<typeof order, InferDocumentObject<typeof oldOrder>>;
      true satisfies Assert<typeof rows, readonly []>;
      return old === 'OPEN' ? 'O' : 'S';
    },
    tags(old) {
      true satisfies Assert<typeof old, (string | null)[]>;
      return old.join();
    },
    phone(old, _, rows) {
      true satisfies Assert<[typeof old, typeof rows], [string | null, readonly [number]]>;
      return old;
    },
    address(old, order) {
      true satisfies Assert<typeof old, undefined>;
      return order.address.city;
    },
    7: (old) => !old,
    'lines.serials'(old, _, rows) {
      true satisfies Assert<[typeof old, typeof rows], [string | null, readonly [number, number]]>;
      return Number(old);
    },
    'lines.total'(old, order, [row]) {
      true satisfies Assert<[typeof old, typeof row], [undefined, number]>;
      return order.lines[row]?.qty ?? null;
    },
  },
});

// A module for --convert is checked by the same type.
export default { status: (old) => (old === 'OPEN' ? 'O' : 'S') } satisfies Converters<typeof oldOrder, typeof newOrder>;

// Schemas that were built at run time take any key.
declare const built: Schema;
migrateRecord(built, built, '', { convert: { 'any.path': (old, record, rows) => [old, record.other, rows[0]] } });

// @ts-expect-error -- the key is not in the new schema
migrateRecord(oldOrder, newOrder, '', { convert: { 'address.city': () => null } });
// @ts-expect-error -- an array of rows is no scalar
migrateRecord(oldOrder, newOrder, '', { convert: { lines: () => [] } });
// @ts-expect-error -- the result is not in the new enum
migrateRecord(oldOrder, newOrder, '', { convert: { status: (old) => old } });
// @ts-expect-error -- the field is required
migrateRecord(oldOrder, newOrder, '', { convert: { status: () => null } });
// @ts-expect-error -- the old value may be null
migrateRecord(oldOrder, newOrder, '', { convert: { phone: (old: string) => old } });
// @ts-expect-error -- a new field has no old value to give back
migrateRecord(oldOrder, newOrder, '', { convert: { 'lines.total': (old) => old } });
// @ts-expect-error -- a function must be synchronous
migrateRecord(oldOrder, newOrder, '', { convert: { tags: () => Promise.resolve('') } });
