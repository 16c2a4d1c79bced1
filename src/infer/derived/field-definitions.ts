import type { SchemaTypeDefinitionScalar } from '../../definition/scalars/scalar-types.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { AnyScalar } from '../definition-parts.js';
import type { EntryName, ScalarEntries } from './scalar-entries.js';

/**
 * Each scalar's definition by its dotted path, for the definitions that extend `TKind`.
 *
 * @example
 * ```ts
 * import { Schema, type FieldDefinitions } from 'mvschema';
 *
 * const order = new Schema({
 *   note: { type: 'string', path: 1 },
 *   lines: [{ sku: { type: 'string', path: 2, foreignKey: { file: 'PRODUCTS', entityName: 'product' } } }],
 * });
 * type References = FieldDefinitions<typeof order, { foreignKey: object }>;
 * type Paths = keyof References; // => 'lines.sku'
 * type File = References['lines.sku']['foreignKey']['file']; // => 'PRODUCTS'
 * ```
 */
export type FieldDefinitions<TSchema extends SchemaSource | null, TKind = unknown> = TSchema extends SchemaSource
  ? DefinitionsByPath<ScalarEntries<TSchema, TKind>, TKind>
  : // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- with no schema there are no fields
    {};

/**
 * Turns `[path, definition]` pairs into an object. Where the compiler does not know a definition, because it was built
 * at run time, the property is any scalar's definition that extends `TKind`.
 */
type DefinitionsByPath<TEntries, TKind> = {
  [TEntry in TEntries as EntryName<TEntry>]: TEntry extends [string, infer TDefinition extends AnyScalar]
    ? TDefinition
    : SchemaTypeDefinitionScalar & TKind;
} & {};
