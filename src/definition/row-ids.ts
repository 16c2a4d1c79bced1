// The seam for row ids. `withRowIds` puts an implementation into the source of a schema, so the code for ids is not
// in the bundle of someone who imports only `Schema`.

import type { Issue } from '../base/issues/issue.js';
import type { Cells } from '../base/record/cells.js';
import type { Place } from './place-type.js';
import type { JsonSchema } from './scalars/scalar.js';

/** A row of a stored record: where it is, and what it reads as. */
export interface StoredRow {
  readonly place: Place;
  readonly value: unknown;
}

/** A patch whose ids have been looked up in the record that it is written over. */
export interface ResolvedPatch<TField> {
  /** The patch, with the stored value in each column that a row with an id left out. */
  readonly patch: unknown;
  /** The stored row that each row of `after` names, or `undefined` for a new one. `before` is the array as it was read. */
  findStoredRows(field: TField, before: readonly unknown[], after: readonly unknown[]): (StoredRow | undefined)[];
}

/** What the codec and the validator ask of row ids. `TField` is a node of the field tree, which itself holds this. */
export interface RowIdsOver<TField> {
  /** Gives each row of a value that was just read from `cells` its `_row`. */
  assign(root: TField, value: unknown, cells: Cells): void;
  /** Adds an issue for each row whose `_row` is missing or can't be an id. */
  check(root: TField, value: unknown, issues: Issue[]): void;
  /** Looks up the ids of a patch in the `stored` value. Adds an issue for each that is missing, repeated or unknown. */
  resolve(root: TField, stored: unknown, patch: unknown, issues: Issue[]): ResolvedPatch<TField>;
  /** Adds `_row` to the JSON Schema of a row. `orNull` lets a schema take `null`. */
  describe(row: JsonSchema, isPatch: boolean, orNull: (schema: JsonSchema) => JsonSchema): JsonSchema;
}
