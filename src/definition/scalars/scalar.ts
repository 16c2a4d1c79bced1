import type { Problem } from '../../base/issues/issue.js';

export type Justification = 'left' | 'right';

export const isJustification = (value: unknown): value is Justification => value === 'left' || value === 'right';

/** The options that every scalar type takes. */
export interface SchemaTypeDefinitionBase {
  /** The cell, counted from 1: `3` is attribute 3, `'3.2'` its second value, `'3.2.1'` that value's first subvalue. */
  // The literals `1` and `'1'` make TypeScript keep literal types. Without them, `path: 0` in a definition with
  // `satisfies SchemaDefinition` would widen to `number`, and `new Schema` could not refuse it at compile time.
  readonly path: 1 | '1' | (number & {}) | (string & {});
  /** The dictionary item that queries use for this field. */
  readonly dictionary?: string | undefined;
  /** `false` if the dictionary item has no conversion code, so that queries give it values as they are stored. */
  readonly dictionaryConversion?: boolean | undefined;
  /** The dictionary item's conversion code, where a query must know it: a date that starts with the year, or `ML`. */
  readonly dictionaryCode?: string | undefined;
  /**
   * How the dictionary item is justified, which tells a scan how to order its values. The default is `'left'` for a
   * string, else `'right'`.
   */
  readonly justify?: Justification | undefined;
  /** Refuses an empty value, and takes `null` out of the field's type. */
  readonly required?: boolean | undefined;
  /** Stores the value through the schema's `encrypt` and `decrypt`. */
  readonly encrypted?: boolean | undefined;
  /**
   * Makes this column part of its association's key. Rows with equal values in all the key columns are the same row.
   */
  readonly rowKey?: boolean | undefined;
  /** A synchronous Standard Schema (valibot, zod, arktype) that a value must pass unless it is empty. Its output is not used. */
  readonly rule?: StandardRule | undefined;
  /** What the field means, for JSON Schema. */
  readonly description?: string | undefined;
  /** Anything, for an ODM's own use. It is in `fields[].definition`, and nothing else reads it. */
  readonly meta?: unknown;
}

/** The part of a Standard Schema that a `rule` needs. */
export interface StandardRule {
  readonly '~standard': { readonly validate: (value: unknown) => unknown };
  /** valibot says here whether it is synchronous. */
  readonly async?: false | undefined;
}

/**
 * The `default` option of a type whose values are `TValue`. A function's result is validated each time that it is used.
 */
export interface WithDefault<TValue, TResult = TValue> {
  /** A value, or a function that gives one, for a new record or a new row that leaves the field out. */
  readonly default?: TValue | (() => TResult) | undefined;
}

/** The options of a type whose values have an order. */
export interface WithBounds<TValue, TResult = TValue> extends WithDefault<TValue, TResult> {
  /** The least value, once it is rounded as it will be stored. */
  readonly min?: TValue | undefined;
  /** The greatest value, once it is rounded as it will be stored. */
  readonly max?: TValue | undefined;
}

/** The words that follow "Use" in the error for a bad `min` or `max`. */
export const boundsExpects = { min: 'a value of its type', max: 'a value of its type that is not below min' } as const;

export type ScalarValue = string | number | boolean;

export type JsonSchema = Record<string, unknown>;

/** One field's conversion and rules. */
export interface Scalar<TValue extends ScalarValue = ScalarValue> {
  /** What an empty cell reads as, and so what `null` is stored as. */
  readonly empty: TValue | null;
  /** Describes the values that `checkType` and `checkRules` accept. */
  readonly jsonSchema: JsonSchema;
  /** Reads the text of a cell that is not empty. Text of nothing but spaces may read as `empty`. */
  read(text: string): TValue | null | Problem;
  /** Gives the text for a value that `checkType` accepted. */
  write(value: TValue): string;
  /** Checks that a value is of this type and can be stored. Every value that `read` returns passes. */
  checkType(value: unknown): Problem | undefined;
  /** Checks the field's rules, such as `enum` or `min`. A value that `read` returns can still break them. */
  checkRules?(value: TValue): Problem | undefined;
}

/** A `type` that a definition can name. */
export interface ScalarType<TDefinition> {
  /** For each option that is special to this type, the words that follow "Use" in the error for a bad value. */
  readonly expects: Readonly<Record<string, string>>;
  /** Returns the name of one of this type's own options that has a bad value, if there is any. */
  findBadOption(definition: Readonly<Record<string, unknown>>): string | undefined;
  create(definition: TDefinition): Scalar;
}

/** Makes the `findBadOption` of a type whose only option of its own is `dbFormat`, which must be one of `formats`. */
export function dbFormatChecker(...formats: string[]): ScalarType<never>['findBadOption'] {
  return ({ dbFormat }) =>
    dbFormat === undefined || formats.some((format) => format === dbFormat) ? undefined : 'dbFormat';
}
