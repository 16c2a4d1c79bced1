// The interface through which the codec and the validator use row ids. `withRowIds` attaches the implementation to a
// schema, so the code for ids stays out of the bundle of someone who imports only `Schema`.

import type { Issue } from '../base/issues/issue.js';
import type { Cells } from '../base/record/cells.js';
import type { Place } from './place-type.js';
import type { JsonSchema } from './scalars/scalar.js';

/** A row of a stored record: where it is, and its decoded value. */
export interface StoredRow {
  readonly place: Place;
  readonly value: unknown;
}

/** A patch whose ids have been looked up in the record that it is written over. */
export interface ResolvedPatch<TField> {
  /** The patch, completed: where a row with an id left out a column, it now has that column's stored value. */
  readonly patch: unknown;
  /**
   * For each row of `after`, the patch's array, returns the stored row with the same id, or `undefined` for a new row.
   * `before` is the array as it was read.
   */
  findStoredRows(field: TField, before: readonly unknown[], after: readonly unknown[]): (StoredRow | undefined)[];
}

/**
 * The operations on row ids. `TField` is always `Field`, from field-tree.ts. It is a type parameter because that file
 * imports this one.
 */
export interface RowIdsOver<TField> {
  /** Sets `_row`, the id, on each row of a value that was just read from `cells`. */
  assign(root: TField, value: unknown, cells: Cells): void;
  /** Adds an issue for each row whose `_row` is missing or can't be an id. */
  check(root: TField, value: unknown, issues: Issue[]): void;
  /** Looks up the ids of a patch in the `stored` value. Adds an issue for each that is missing, repeated or unknown. */
  resolve(root: TField, stored: unknown, patch: unknown, issues: Issue[]): ResolvedPatch<TField>;
  /** Adds `_row` to the JSON Schema of a row. `orNull` returns a JSON Schema that also accepts `null`. */
  describe(row: JsonSchema, isPatch: boolean, orNull: (schema: JsonSchema) => JsonSchema): JsonSchema;
}
