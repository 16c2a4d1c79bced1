import type { SchemaTypeDefinitionScalar } from './scalars/scalar-types.js';

/**
 * What a schema was made from. A plain property, not a private member or a symbol, so that a schema
 * from the CommonJS build works in the ESM build, and the reverse.
 */
export interface SchemaSource<TDefinition = unknown, TDictionaries = unknown> {
  /** For this package's own use. */
  readonly '~mvschema': {
    readonly definition: TDefinition;
    readonly options: { readonly dictionaries?: TDictionaries | undefined };
  };
}

/** The definition of one field: a scalar, an embedded definition or schema, or an array of one of these. */
export type SchemaTypeDefinition =
  | SchemaTypeDefinitionScalar
  | SchemaDefinition
  // Without `type?: undefined`, an editor would offer `~mvschema` among the completions in `{ type: 'string', … }`.
  | (SchemaSource & { readonly type?: undefined })
  | readonly [SchemaTypeDefinition]
  | readonly SchemaTypeDefinition[];

/**
 * The fields of a record, by name.
 *
 * @example
 * ```ts
 * import { Schema, type SchemaDefinition } from 'mvschema';
 *
 * const definition = { name: { type: 'string', path: 1 } } satisfies SchemaDefinition;
 * new Schema(definition).decode('Ann'); // => { name: 'Ann' }
 * ```
 */
export interface SchemaDefinition {
  readonly [name: string]: SchemaTypeDefinition;
}
