import { storedTextAt } from '../../runtime/codec/cell.js';
import { decodeRecord } from '../../runtime/codec/read.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { ScalarField } from '../../definition/field-tree.js';
import { topLevel } from '../../definition/place.js';
import { visitScalars } from '../../definition/visit-scalars.js';
import { splitRecord } from '../../base/record/cells.js';
import type { OpenRecord } from '../../base/record/open-record.js';
import { isEmptyCell } from '../../base/record/record-format.js';
import { positionsOf, compileSnapshot } from './rebuild.js';
import type { ColumnSnapshot, SchemaSnapshot } from './snapshot.js';

/**
 * The old or the new schema of a comparison. `layout`, the compiled schema, is there only if it came from a module. It
 * has the functions, such as rules and ciphers, that a snapshot file can't store.
 */
export interface Side {
  readonly snapshot: SchemaSnapshot;
  readonly layout?: CompiledSchema | undefined;
}

const compiledFieldOf = ({ layout }: Side, name: string): ScalarField | undefined =>
  layout?.scalars.find((field) => field.name === name);

export const cipherOf = (side: Side, name: string): ScalarField['cipher'] => compiledFieldOf(side, name)?.cipher;

export const compiledFieldOptionsOf = (side: Side, name: string): Record<string, unknown> => ({
  ...compiledFieldOf(side, name)?.definition,
});

/** The text of a whole column, or `''` if it holds nothing but marks and nulls. */
export function columnTextIn(column: ColumnSnapshot, { text, format }: OpenRecord): string {
  const path = positionsOf(column);
  const stored = storedTextAt(splitRecord(text, format, path.attribute), path, topLevel);
  return stored.split(format.anyMark).every((cell) => isEmptyCell(format, cell)) ? '' : stored;
}

/**
 * Reads a record into a form that can be compared: each value that is not null with its row, and each issue as its
 * code and path.
 */
export type Reader = (record: OpenRecord) => { readonly values: unknown[]; readonly issues: string[] };

/**
 * Makes a reader of only the fields that `scalars` names, each with the definition that `scalars` gives in place of
 * the snapshot's.
 */
export function createFieldsReader(
  snapshot: SchemaSnapshot,
  scalars: ReadonlyMap<string, object>,
  cipher?: ScalarField['cipher'],
): Reader {
  const layout = compileSnapshot(snapshot, scalars, cipher);
  return (record) => {
    const { value, issues } = decodeRecord(layout, record);
    const values: unknown[] = [];
    // A scalar counts as row 1, so that it compares equal to a list that holds only that value.
    visitScalars(layout.root, value, topLevel, (_, cell, { row, subrow }) => {
      if (cell !== null) values.push([row || 1, subrow || 1, cell]);
    });
    return { values, issues: issues.map(({ code, path }) => [code, ...path].join()) };
  };
}
