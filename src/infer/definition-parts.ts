import type { SchemaDefinition, SchemaSource, SchemaTypeDefinition } from '../definition/schema-definition.js';

// What a conditional type tests against is an interface here and elsewhere in this folder:
// an object type written in place would be instantiated again for every field.

/** A definition is a scalar only if its `type` is a string, so a field may be named `type`. */
export interface AnyScalar {
  readonly type: string;
}

/** What stands for `_row` in the definition of a row that has an id. It is a type alias so that declarations can spell it out. */
export type RowIdDefinition = { readonly type: 'string'; readonly path: 0; readonly '~rowId': true };

/** The fields of a schema or of an embedded definition. */
export type FieldsOf<TDefinition> = TDefinition extends SchemaSource
  ? OrOpaque<TDefinition['~mvschema']['definition']>
  : TDefinition;

/** Bare `Schema` has `unknown` for its definition, since one typed by an interface is not a `SchemaDefinition`. */
export type OrOpaque<TFields> = unknown extends TFields ? SchemaDefinition : TFields;

/** Whether nothing is known of a field's definition, as when it was built at run time. */
export type IsOpaque<TDefinition> = [SchemaTypeDefinition] extends [TDefinition] ? true : false;

/** Extends a dotted path, which is `''` at the root. */
export type ChildName<
  TParent extends string,
  TKey,
> = `${TParent extends '' ? '' : `${TParent}.`}${TKey & (string | number)}`;

/** A schema's `dictionaries` option. Unlike the type parameter of `Schema`, this is kept where the schema is generic. */
export type DictionariesOf<TSchema extends SchemaSource> = Exclude<
  TSchema['~mvschema']['options']['dictionaries'],
  undefined
>;
