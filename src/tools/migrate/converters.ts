import type { InferDocumentObject, InferSchemaPaths, Schema } from 'mvschema';

/**
 * `[the type of a property]`, or `undefined` if there is none. A field declared as `{ 7: … }` has the number 7 for its
 * key, but `'7'` in a path, so both are tried.
 */
type PropertyAt<TObject, TName> = TName extends keyof TObject
  ? [TObject[TName]]
  : TName extends `${infer TNumber extends number & keyof TObject}`
    ? [TObject[TNumber]]
    : undefined;

/**
 * Follows a dotted path, given with a dot at its end, through a decoded record. It gives the scalar there and an
 * index for each array on the way, or `undefined` for the value if the path leads to no scalar.
 */
type CellAt<TValue, TPath, TRows extends number[] = []> = unknown extends TValue
  ? { value: unknown; rows: number[] }
  : [TValue] extends [(infer TItem)[]]
    ? CellAt<TItem, TPath, [...TRows, number]>
    : [TValue] extends [string | number | boolean | null]
      ? TPath extends ''
        ? { value: TValue; rows: TRows }
        : { value: undefined; rows: [] }
      : TPath extends `${infer TName}.${infer TRest}`
        ? PropertyAt<TValue, TName> extends [infer TProperty]
          ? CellAt<TProperty, TRest, TRows>
          : { value: undefined; rows: [] }
        : { value: undefined; rows: [] };

/**
 * The type of a converter's `old` argument. It gains a level of array for each array that the field has left: if `qty`
 * was a list of numbers and is now one number, `old` is the whole list.
 */
type OldValue<TValue, TOldRows, TNewRows> = TOldRows extends [number, ...infer TOldRest]
  ? TNewRows extends [number, ...infer TNewRest]
    ? OldValue<TValue, TOldRest, TNewRest>
    : TNewRows extends []
      ? OldValue<TValue, TOldRest, []>[]
      : unknown
  : TValue;

/** The function for one field, from what `CellAt` finds at its path in each schema. */
type Converter<TOldRecord, TOldCell, TNewCell> = [TOldCell, TNewCell] extends [
  { value: infer TOld; rows: infer TOldRows },
  { value: infer TNew; rows: infer TNewRows },
]
  ? (old: OldValue<TOld, TOldRows, TNewRows>, record: TOldRecord, rows: Readonly<TNewRows>) => TNew
  : never;

/**
 * The `convert` option of {@link migrateRecord}, and the default export of a module for `mvschema migrate --convert`.
 * Each key is a scalar of the new schema. Its function gives the value of one cell, from the old field of that name
 * (`undefined` if there is none), the old record, and the indexes of the cell's rows.
 *
 * @example
 * ```ts
 * import { Schema } from 'mvschema';
 * import { migrateRecord, type Converters } from 'mvschema/migrate';
 *
 * const before = new Schema({ status: { type: 'string', path: 1 } });
 * const after = new Schema({ status: { type: 'string', path: 1, enum: ['O', 'S'] } });
 * const convert: Converters<typeof before, typeof after> = { status: (old) => (old === 'OPEN' ? 'O' : 'S') };
 *
 * migrateRecord(before, after, 'OPEN', { convert }); // => { record: 'O' }
 * ```
 */
export type Converters<TBefore extends Pick<Schema, '~mvschema'>, TAfter extends Pick<Schema, '~mvschema'>> = {
  readonly [TPath in InferSchemaPaths<TAfter>]?:
    | Converter<
        InferDocumentObject<TBefore>,
        CellAt<InferDocumentObject<TBefore>, `${TPath}.`>,
        CellAt<InferDocumentObject<TAfter>, `${TPath}.`>
      >
    | undefined;
};
