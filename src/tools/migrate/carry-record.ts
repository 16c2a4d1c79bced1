import { addIssue, createIssue, type Issue, type Problem } from '../../base/issues/issue.js';
import { joinRecord, setTextAt, splitRecord, type Cells } from '../../base/record/cells.js';
import { recordTooLarge } from '../../base/record/limits.js';
import { normalizeRecord, type OpenRecord } from '../../base/record/open-record.js';
import { isEmptyCell, type RecordFormat } from '../../base/record/record-format.js';
import { isInArray, type ScalarField } from '../../definition/field-tree.js';
import { issueAt, issuePathOf, subvaluePosition, topLevel, valuePosition, type Place } from '../../definition/place.js';
import { storedTextAt } from '../../runtime/codec/cell.js';
import { decodeRecord } from '../../runtime/codec/read.js';
import { convertColumn, type RecordConversion } from './convert-column.js';
import { computeColumnCells, type FilledCell } from './fill-column.js';
import { issuesCausedByMigration } from './new-issues.js';
import { openOldValues } from './old-values.js';
import type { FieldPair, MigrationPlan } from './plan.js';

/**
 * The result of migrating one record: either its issues, or the new text. `changed` lists the fields that were
 * rewritten or moved, and `unreadable` has an entry for each cell that could not be read and kept its text.
 */
type Carried =
  | {
      readonly record: string;
      readonly changed: readonly ScalarField[];
      readonly unreadable: readonly FieldPair[];
      readonly issues?: undefined;
    }
  | { readonly issues: Issue[] };

const occupied: Problem = { code: 'conflict', cause: 'would move to a place that holds other data' };
const shared: Problem = { code: 'conflict', cause: 'shares its cells with a field that needs other text in them' };
const lostRow: Problem = { code: 'conflict', cause: 'would be stored as nothing, and its row would be lost' };
const overlaid: Problem = {
  code: 'conflict',
  cause:
    'is new, and would read what a dropped field holds. Give it the name of that field to carry it, or another path',
};
const hiddenMarks: Problem = {
  code: 'invalid_encoding',
  cause:
    "has Unicode marks, as T24's directory files do, that were read as bytes. Give the folder itself as the records, with --out",
};

/** Matches the UTF-8 bytes of the marks U+F8FC to U+F8FE, in a record that was read as raw bytes or as Latin-1. */
const markBytes = /\udcef\udca3[\udcbc-\udcbe]|\xef\xa3[\xbc-\xbe]/;

const hasOnlyEmptyCells = (text: string, format: RecordFormat): boolean =>
  text === '' || text.split(format.anyMark).every((cell) => isEmptyCell(format, cell));

/** Sets one cell, and returns whether its text changed. An empty cell that stays empty adds no marks to the record. */
function setCell(cells: Cells, field: ScalarField, place: Place, text: string): boolean {
  if (storedTextAt(cells, field, place) === text) return false;
  setTextAt(cells, field.attribute, valuePosition(field, place), subvaluePosition(field, place), text);
  return true;
}

function replaceColumnText(cells: Cells, field: ScalarField, text: string): void {
  setCell(cells, field, topLevel, text);
}

/** Writes what `convert` and the defaults give. Returns those cells, and the fields in which they changed some text. */
function writeComputedAndDefaultCells(
  plan: MigrationPlan,
  cells: Cells,
  old: OpenRecord,
  conversion: RecordConversion,
): { filled: FilledCell[]; rewritten: Set<ScalarField> } {
  const rewritten = new Set<ScalarField>();
  if (plan.fills.length === 0) return { filled: [], rewritten };
  const oldValues = openOldValues(plan.before, old);
  const fillAll = (isComputed: boolean): FilledCell[] => {
    const filled = plan.fills
      .filter(({ field }) => plan.convert.has(field.name) === isComputed)
      .flatMap((fill) => computeColumnCells(plan, fill, cells, oldValues, conversion));
    for (const { field, place, text } of filled) if (setCell(cells, field, place, text)) rewritten.add(field);
    return filled;
  };
  // Defaults come last, since they go in the rows that computed columns make too.
  return { filled: [...fillAll(true), ...fillAll(false)], rewritten };
}

/** Rewrites one record from the plan's old layout to its new one, or returns the issues that prevent that. */
export function rewriteRecordToNewLayout(plan: MigrationPlan, text: string, format: RecordFormat): Carried {
  const old = normalizeRecord(text, format);
  if (old.issues.length > 0) return { issues: old.issues };
  if (markBytes.test(text) && markBytes.test(text.split(format.am, plan.lastAttribute).join()))
    return { issues: [createIssue(hiddenMarks, [])] };
  const cells = splitRecord(text, format, plan.lastAttribute);
  const conversion: RecordConversion = { format, issues: [], unreadable: [], emptied: [] };
  const { issues, unreadable, emptied } = conversion;
  for (const { field, common } of plan.overlaps)
    if (!hasOnlyEmptyCells(storedTextAt(cells, common, topLevel), format))
      addIssue(issues, issueAt(field, topLevel, overlaid));
  const columns = plan.touched.map((pair) => {
    const was = storedTextAt(cells, pair.from, topLevel);
    return { pair, was, is: convertColumn(pair, was, conversion) };
  });
  const refuseWhere = (problem: Problem, test: (found: string, is: string, pair: FieldPair) => boolean): void => {
    for (const { pair, is } of columns)
      if (test(storedTextAt(cells, pair.to, topLevel), is, pair)) addIssue(issues, issueAt(pair.to, topLevel, problem));
  };

  // Every moving column is cleared before any is written, so that two fields can swap places. The columns that stay are
  // then restored, in case they share cells with a column that was cleared.
  for (const { pair } of columns) if (pair.moves) replaceColumnText(cells, pair.from, '');
  for (const { pair, was } of columns) if (!pair.moves) replaceColumnText(cells, pair.from, was);
  refuseWhere(
    occupied,
    (found, is, { moves, isComputed }) => moves && (isComputed || found !== is) && !hasOnlyEmptyCells(found, format),
  );
  if (issues.length > 0) return { issues };
  for (const { pair, is } of columns) replaceColumnText(cells, pair.to, is);
  const { filled, rewritten } = writeComputedAndDefaultCells(plan, cells, old, conversion);
  if (issues.length > 0) return { issues };
  refuseWhere(shared, (found, is, { isComputed }) => !isComputed && found !== is);
  for (const { field, place, text } of filled)
    if (storedTextAt(cells, field, place) !== text) addIssue(issues, issueAt(field, place, shared));
  if (issues.length > 0) return { issues };

  const record = joinRecord(cells);
  if (record === undefined) return { issues: [createIssue(recordTooLarge, [])] };
  const read = decodeRecord(plan.after, normalizeRecord(record, format));
  for (const issue of issuesCausedByMigration(plan, old, read.issues)) addIssue(issues, issue);
  for (const { field, place } of emptied) {
    const value = issuePathOf(field, place).reduce<unknown>(
      (parent, key) => Reflect.get(Object(parent), key),
      read.value,
    );
    if (value !== false && isInArray(field)) addIssue(issues, issueAt(field, place, lostRow));
  }
  if (issues.length > 0) return { issues };
  const changed = columns.filter(({ pair, was, is }) => was !== is || (pair.moves && was !== ''));
  return { record, changed: [...new Set([...changed.map(({ pair }) => pair.to), ...rewritten])], unreadable };
}
