import type { SchemaDefinition, SchemaSource, SchemaTypeDefinition } from '../definition/schema-definition.js';

// Small types that take a definition apart, shared by the rest of `infer`.
//
// Throughout this folder, conditional types test against a named interface, as in `T extends AnyScalar`. An object type
// written in place, as in `T extends { type: string }`, would be instantiated again for every field.

/** Matches any scalar's definition. `type` must be a string, so an object with a field named `type` does not match. */
export interface AnyScalar {
  readonly type: string;
}

/**
 * The definition that `withRowIds` gives the `_row` field, in the types only. It is a type alias, since a user's
 * declaration files can write out an alias that we don't export, but not an interface.
 */
export type RowIdDefinition = { readonly type: 'string'; readonly path: 0; readonly '~rowId': true };

/** The fields of a schema or of an embedded definition. */
export type FieldsOf<TDefinition> = TDefinition extends SchemaSource
  ? OrOpaque<TDefinition['~mvschema']['definition']>
  : TDefinition;

/**
 * Turns `unknown` into `SchemaDefinition`, whose fields may be anything. `Schema` with no type arguments has `unknown`
 * for its definition, so that it also accepts a definition typed by an interface, which is not a `SchemaDefinition`.
 */
export type OrOpaque<TFields> = unknown extends TFields ? SchemaDefinition : TFields;

/** Whether nothing is known of a field's definition, as when it was built at run time. */
export type IsOpaque<TDefinition> = [SchemaTypeDefinition] extends [TDefinition] ? true : false;

/** Appends a key to a dotted path: `ChildName<'lines', 'sku'>` is `'lines.sku'`. The root's path is `''`. */
export type ChildName<
  TParent extends string,
  TKey,
> = `${TParent extends '' ? '' : `${TParent}.`}${TKey & (string | number)}`;

/**
 * The type of a schema's `dictionaries` option. It is read from a property, and not inferred from the type arguments of
 * `Schema`, so that it is not lost where the schema is a caller's type parameter.
 */
export type DictionariesOf<TSchema extends SchemaSource> = Exclude<
  TSchema['~mvschema']['options']['dictionaries'],
  undefined
>;
