import { Schema, unicodeDelimiters, type Issue } from 'mvschema';
import { migrateRecord, type MigrateResult } from 'mvschema/migrate';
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
