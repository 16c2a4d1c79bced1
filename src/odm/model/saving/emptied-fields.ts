// Stops a save from emptying stored data that the caller never saw. For example, a row is read with the projection
// `['lines.sku']`, and is then saved in `lines` through the full model, which would empty its `qty`. partial-data.ts
// tags such rows and records as "partial" when they are read.

import { refuse } from '../../../base/issues/errors.js';
import { normalizeRecordToRead } from '../../../base/record/open-record.js';
import { groupBy } from '../../../base/values/collections.js';
import { isDataObject } from '../../../base/values/data.js';
import type { CompiledSchema } from '../../../definition/compile-definition.js';
import { dottedNameOf } from '../../../definition/compile-scalar.js';
import type { ArrayField, Field } from '../../../definition/field-tree.js';
import { placeOfRow, topLevel, type Place } from '../../../definition/place.js';
import { decodeRecord } from '../../../runtime/codec/read.js';
import { stateOf } from '../../document/document-state.js';
import { lackedFields, partialTagOf, scalarAndArrayFieldsOf, valueIn, type PartialTag } from './partial-data.js';

/** The stored record that a model would be written over. */
interface OverwrittenRecord {
  readonly file: string;
  readonly id: string | null;
  readonly record: string;
}

interface Row {
  readonly array: ArrayField;
  readonly value: unknown;
  readonly place: Place;
}

/** A row that was read without some of its columns. `lacked` has those that the row still has no value for. */
interface PartialRow extends Row {
  readonly tag: PartialTag;
  readonly lacked: readonly Field[];
}

/** Throws if writing `model` over `target` would empty stored data, in a field that a projection or a narrower model left out. */
export function refuseEmptyingUnreadFields(model: object, target: OverwrittenRecord): void {
  const { layout, format } = stateOf(model);
  if (layout === undefined) return;
  const rows = allRowsOf(layout, model);
  const partialRows = rows.flatMap((row) => asPartialRow(row) ?? []);
  const recordTag = partialTagOf(model);
  if (partialRows.length === 0 && recordTag === undefined) return;

  const stored = decodeRecord(layout, normalizeRecordToRead(target.record, format), false).value;
  const storedRows = allRowsOf(layout, stored);
  const groups = groupBy(partialRows, ({ lacked }) => JSON.stringify(lacked.map(({ trail }) => trail)));
  for (const group of groups.values()) {
    const isOfArray = ({ array }: Row): boolean => array === group[0].array;
    refuseLossFromPartialRows(group, rows.filter(isOfArray), storedRows.filter(isOfArray), target);
  }
  if (recordTag) refuseLossFromPartialRecord(layout, model, stored, recordTag);
}

/** Throws if a partial record, used to replace the stored one, would empty a field that it was read without. */
function refuseLossFromPartialRecord({ root }: CompiledSchema, model: object, stored: object, tag: PartialTag): void {
  const emptied = lackedFields(root, model, tag).find((field) =>
    wouldLoseStoredValue(field, valueIn(root, stored, field), valueIn(root, model, field)),
  );
  if (emptied === undefined) return;
  const name = dottedNameOf(emptied.trail);
  refuse(
    tag.read.by === 'a projection'
      ? `Option 'data' is a projection, and would empty '${name}', which it lacks. Give it to updateById.`
      : `Option 'data' is a model that hides fields, and would empty '${name}'. Save that model instead.`,
  );
}

/** Returns the rows of every array of objects in a record, including the arrays inside rows. */
function allRowsOf({ root }: CompiledSchema, record: object): Row[] {
  const rows: Row[] = [];
  function collect(field: Field, value: unknown, place: Place): void {
    if (field.kind === 'object' && isDataObject(value)) {
      for (const child of field.children) if (child.kind !== 'scalar') collect(child, value[child.key], place);
    } else if (field.kind === 'array' && field.item.kind !== 'scalar' && Array.isArray(value)) {
      for (const [index, item] of value.entries()) {
        const row: Row = { array: field, value: item, place: placeOfRow(place, index) };
        if (field.item.kind === 'object') rows.push(row);
        collect(field.item, item, row.place);
      }
    }
  }
  collect(root, record, topLevel);
  return rows;
}

const columnValue = ({ array, value }: Row, field: Field): unknown => valueIn(array.item, value, field);

/** Returns the row with the columns that it lacks, or `undefined` if writing the row can't empty any column. */
function asPartialRow(row: Row): PartialRow | undefined {
  const tag = partialTagOf(row.value, row.array);
  // Writing a row that has an id keeps the stored value of each column that the row lacks.
  if (tag === undefined || row.array.ids) return undefined;
  // When a column with a default is `undefined`, the write keeps the stored value, provided that it recognizes the row
  // as a stored one. It may not recognize a projected row, which can have too few columns, so only rows from a narrower
  // model count as safe.
  const keepsValue = (field: Field): boolean =>
    tag.read.by === 'a narrower model' &&
    field.kind === 'scalar' &&
    field.makeDefault !== undefined &&
    columnValue(row, field) === undefined;
  const lacked = lackedFields(row.array.item, row.value, tag).filter((field) => !keepsValue(field));
  return lacked.length > 0 ? { ...row, tag, lacked } : undefined;
}

/**
 * Whether writing `given` would lose data: `stored` is not empty, and differs from `given`. `given` is the blank or the
 * default that was filled in for a missing field.
 */
function wouldLoseStoredValue(field: Field, stored: unknown, given: unknown): boolean {
  if (field.kind !== 'scalar') return (stored as unknown[]).length > 0;
  return stored !== null && stored !== field.scalar.empty && stored !== given;
}

const placeKey = ({ row, subrow }: Place): string => `${row}.${subrow}`;

/**
 * Returns the stored rows that `wholeRows` do not account for, comparing only `columns`. If two stored rows have the
 * same values and just one of `wholeRows` has them, both are returned, since either may be the one that is gone.
 */
function unmatchedRows(storedRows: readonly Row[], wholeRows: readonly Row[], columns: readonly Field[]): Row[] {
  const given = groupBy(wholeRows, (row) => valuesKey(row, columns));
  return [...groupBy(storedRows, (row) => valuesKey(row, columns))].flatMap(([label, rows]) =>
    rows.length > (given.get(label)?.length ?? 0) ? rows : [],
  );
}

/** Returns a row's values in `columns` as one string, to group equal rows by. */
function valuesKey(row: Row, columns: readonly Field[]): string {
  return JSON.stringify(columns.map((field) => toComparableCell(columnValue(row, field))));
}

/**
 * Reduces a cell to a value that `JSON.stringify` can write. An inner array becomes its length. The row has not been
 * validated, so a cell may hold anything, such as a `bigint`, which becomes `null`.
 */
function toComparableCell(cell: unknown): unknown {
  if (Array.isArray(cell)) return cell.length;
  return ['string', 'number', 'boolean'].includes(typeof cell) ? cell : null;
}

/**
 * Throws if one of `partialRows` may replace a stored row that has data in a column which the partial row lacks. All of
 * `partialRows` are in one array and lack the same columns. A partial row is allowed if the stored row is kept beside
 * it, or if it comes from elsewhere and replaces a row with another key.
 */
function refuseLossFromPartialRows(
  partialRows: readonly [PartialRow, ...PartialRow[]],
  givenRows: readonly Row[],
  storedRows: readonly Row[],
  target: OverwrittenRecord,
): void {
  const { array, lacked } = partialRows[0];
  const wholeRows = givenRows.filter((row) => asPartialRow(row) === undefined);
  const shown = scalarAndArrayFieldsOf(array.item).filter(
    (field) => field.kind === 'scalar' && !lacked.includes(field),
  );
  const keys = shown.filter((field) => field.kind === 'scalar' && field.isRowKey);
  // The columns that identify a row: its `rowKey` columns, or else the first column that the partial rows have.
  const identifying = keys.length > 0 ? keys : shown.slice(0, 1);

  for (const column of lacked) {
    const hasData = (row: Row): boolean => wouldLoseStoredValue(column, columnValue(row, column), null);
    const atRisk = unmatchedRows(storedRows, wholeRows, [...identifying, column]).filter(hasData);
    const atRiskByPlace = groupBy(atRisk, ({ place }) => placeKey(place));
    const goneByKey = groupBy(unmatchedRows(storedRows, wholeRows, identifying).filter(hasData), (row) =>
      valuesKey(row, identifying),
    );

    /** Returns the stored rows that `row` may be replacing, of those that have data in `column`. */
    function replacedBy(row: PartialRow): readonly Row[] {
      const { read, origin } = row.tag;
      const isOfArray = origin === undefined || dottedNameOf(origin.array.trail) === dottedNameOf(array.trail);
      if (origin && isOfArray && read.record === target.record) return atRiskByPlace.get(placeKey(origin.place)) ?? [];
      // The row's place is not known, because the record has changed since or the row is a copy. A row from this array
      // of this record may replace any stored row. A row from elsewhere replaces only one with its key.
      const isOfRecord = (read.file ?? target.file) === target.file && (read.id ?? target.id) === target.id;
      return isOfArray && isOfRecord ? atRisk : (goneByKey.get(valuesKey(row, identifying)) ?? []);
    }

    const emptying = partialRows.find((row) =>
      replacedBy(row).some((stored) =>
        wouldLoseStoredValue(column, columnValue(stored, column), columnValue(row, column)),
      ),
    );
    if (emptying === undefined) continue;
    const { by } = emptying.tag.read;
    const advice = by === 'a projection' ? 'Use a model of schema.pick(…)' : 'Save that model, or use edit with it';
    refuse(
      `Field '${dottedNameOf(array.trail)}' has rows from ${by}, which would empty '${dottedNameOf(column.trail)}', since they lack it. ${advice}.`,
    );
  }
}
