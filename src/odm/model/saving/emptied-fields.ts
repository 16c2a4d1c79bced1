import { refuse } from '../../../base/issues/errors.js';
import { openToRead } from '../../../base/record/open-record.js';
import { groupBy } from '../../../base/values/collections.js';
import { isData } from '../../../base/values/data.js';
import type { Layout } from '../../../definition/compile-definition.js';
import { nameOf } from '../../../definition/compile-scalar.js';
import type { ArrayField, Field } from '../../../definition/field-tree.js';
import { rowOf, topLevel, type Place } from '../../../definition/place.js';
import { decodeRecord } from '../../../runtime/codec/read.js';
import { stateOf } from '../../document/document-state.js';
import { lackedFields, markOf, ownFields, valueIn, type PartialMark } from './partial-data.js';

/** The stored record that a model would be written over. */
interface Target {
  readonly file: string;
  readonly id: string | null;
  readonly record: string;
}

interface Row {
  readonly array: ArrayField;
  readonly value: unknown;
  readonly place: Place;
}

interface PartialRow extends Row {
  readonly mark: PartialMark;
  readonly lacked: readonly Field[];
}

/** Throws if writing `model` over `target` would empty stored data, in a field that a projection or a narrower model left out. */
export function refuseEmptying(model: object, target: Target): void {
  const { layout, format } = stateOf(model);
  if (layout === undefined) return;
  const rows = rowsOf(layout, model);
  const partialRows = rows.flatMap((row) => asPartialRow(row) ?? []);
  const recordMark = markOf(model);
  if (partialRows.length === 0 && recordMark === undefined) return;

  const stored = decodeRecord(layout, openToRead(target.record, format), false).value;
  const storedRows = rowsOf(layout, stored);
  const groups = groupBy(partialRows, ({ lacked }) => JSON.stringify(lacked.map(({ trail }) => trail)));
  for (const group of groups.values()) {
    const isOfArray = ({ array }: Row): boolean => array === group[0].array;
    refuseEmptiedColumns(group, rows.filter(isOfArray), storedRows.filter(isOfArray), target);
  }
  if (recordMark) refuseEmptiedFields(layout, model, stored, recordMark);
}

function refuseEmptiedFields({ root }: Layout, model: object, stored: object, mark: PartialMark): void {
  const emptied = lackedFields(root, model, mark).find((field) =>
    isLost(field, valueIn(root, stored, field), valueIn(root, model, field)),
  );
  if (emptied === undefined) return;
  const name = nameOf(emptied.trail);
  refuse(
    mark.read.by === 'a projection'
      ? `Option 'data' is a projection, and would empty '${name}', which it lacks. Give it to updateById.`
      : `Option 'data' is a model that hides fields, and would empty '${name}'. Save that model instead.`,
  );
}

/** The rows of every association, inner ones too. */
function rowsOf({ root }: Layout, record: object): Row[] {
  const rows: Row[] = [];
  function collect(field: Field, value: unknown, place: Place): void {
    if (field.kind === 'object' && isData(value)) {
      for (const child of field.children) if (child.kind !== 'scalar') collect(child, value[child.key], place);
    } else if (field.kind === 'array' && field.item.kind !== 'scalar' && Array.isArray(value)) {
      for (const [index, item] of value.entries()) {
        const row: Row = { array: field, value: item, place: rowOf(place, index) };
        if (field.item.kind === 'object') rows.push(row);
        collect(field.item, item, row.place);
      }
    }
  }
  collect(root, record, topLevel);
  return rows;
}

const cellOf = ({ array, value }: Row, field: Field): unknown => valueIn(array.item, value, field);

function asPartialRow(row: Row): PartialRow | undefined {
  const mark = markOf(row.value, row.array);
  // A row with an id keeps each column that it lacks.
  if (mark === undefined || row.array.ids) return undefined;
  // A stored row keeps its value in a column that has a default and is left out. A projection may show too little of a
  // row for the write to know that the row is a stored one.
  const keepsValue = (field: Field): boolean =>
    mark.read.by === 'a narrower model' &&
    field.kind === 'scalar' &&
    field.makeDefault !== undefined &&
    cellOf(row, field) === undefined;
  const lacked = lackedFields(row.array.item, row.value, mark).filter((field) => !keepsValue(field));
  return lacked.length > 0 ? { ...row, mark, lacked } : undefined;
}

/** Whether `stored` is data, and `given`, which is a blank or a default, would take its place. */
function isLost(field: Field, stored: unknown, given: unknown): boolean {
  if (field.kind !== 'scalar') return (stored as unknown[]).length > 0;
  return stored !== null && stored !== field.scalar.empty && stored !== given;
}

const placeKey = ({ row, subrow }: Place): string => `${row}.${subrow}`;

/** The stored rows for which too few of `wholeRows` have the same values in `columns`. */
function unmatchedRows(storedRows: readonly Row[], wholeRows: readonly Row[], columns: readonly Field[]): Row[] {
  const given = groupBy(wholeRows, (row) => labelOf(row, columns));
  return [...groupBy(storedRows, (row) => labelOf(row, columns))].flatMap(([label, rows]) =>
    rows.length > (given.get(label)?.length ?? 0) ? rows : [],
  );
}

/** The values of some columns of a row, as one text. */
function labelOf(row: Row, columns: readonly Field[]): string {
  return JSON.stringify(columns.map((field) => comparable(cellOf(row, field))));
}

/** An inner array counts by its length. A given row has not been validated, so a cell may hold what JSON can't write. */
function comparable(cell: unknown): unknown {
  if (Array.isArray(cell)) return cell.length;
  return ['string', 'number', 'boolean'].includes(typeof cell) ? cell : null;
}

/**
 * Refuses partial rows of one array, which all lack the same columns, if one takes the place of a stored row that has data
 * in such a column. A row that is added beside the stored row, or that replaces an unrelated row, empties nothing.
 */
function refuseEmptiedColumns(
  partialRows: readonly [PartialRow, ...PartialRow[]],
  givenRows: readonly Row[],
  storedRows: readonly Row[],
  target: Target,
): void {
  const { array, lacked } = partialRows[0];
  const wholeRows = givenRows.filter((row) => asPartialRow(row) === undefined);
  const shown = ownFields(array.item).filter((field) => field.kind === 'scalar' && !lacked.includes(field));
  const keys = shown.filter((field) => field.kind === 'scalar' && field.isRowKey);
  const naming = keys.length > 0 ? keys : shown.slice(0, 1);

  for (const column of lacked) {
    const hasData = (row: Row): boolean => isLost(column, cellOf(row, column), null);
    const atRisk = unmatchedRows(storedRows, wholeRows, [...naming, column]).filter(hasData);
    const atRiskByPlace = groupBy(atRisk, ({ place }) => placeKey(place));
    const goneByName = groupBy(unmatchedRows(storedRows, wholeRows, naming).filter(hasData), (row) =>
      labelOf(row, naming),
    );

    /** The stored rows with data whose place `row` may take. */
    function replacedBy(row: PartialRow): readonly Row[] {
      const { read, origin } = row.mark;
      const isOfArray = origin === undefined || nameOf(origin.array.trail) === nameOf(array.trail);
      if (origin && isOfArray && read.record === target.record) return atRiskByPlace.get(placeKey(origin.place)) ?? [];
      // The record has changed since, or the row is a copy, so it may be any of the record's rows.
      const isOfRecord = (read.file ?? target.file) === target.file && (read.id ?? target.id) === target.id;
      return isOfArray && isOfRecord ? atRisk : (goneByName.get(labelOf(row, naming)) ?? []);
    }

    const emptying = partialRows.find((row) =>
      replacedBy(row).some((stored) => isLost(column, cellOf(stored, column), cellOf(row, column))),
    );
    if (emptying === undefined) continue;
    const { by } = emptying.mark.read;
    const advice = by === 'a projection' ? 'Use a model of schema.pick(…)' : 'Save that model, or use edit with it';
    refuse(
      `Field '${nameOf(array.trail)}' has rows from ${by}, which would empty '${nameOf(column.trail)}', since they lack it. ${advice}.`,
    );
  }
}
