import { addIssue, isIssueListFull, type Issue } from '../../base/issues/issue.js';
import { maxCellsPerAttribute } from '../../base/record/limits.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import type { ArrayField, Field, Fields, ObjectField } from '../../definition/field-tree.js';
import { placeOfRow, topLevel, type Place } from '../../definition/place.js';
import { findIdProblem, idIssue, repeatedId, unknownId } from './check-ids.js';
import type { FindStoredRow } from './stored-rows.js';

/**
 * Copies the objects and rows of a value, and puts the stored value in each column that a row with an id leaves out. A
 * part of the wrong shape is left as it is, for validation to report.
 *
 * Adds an issue for each id that is missing or repeated. Of the unknown ids it reports only the first, since in a stale
 * value every id of the association is unknown.
 */
export function fillFromStoredRows(start: Field, value: unknown, findStored: FindStoredRow, issues: Issue[]): unknown {
  const usedIds = new Set<unknown>();
  let hasUnknownId = false;
  const rowCounts = new Map<Field, number>();

  /**
   * Returns a field's filled-in value. `stored` is that field in the stored row, or `undefined` if there is no stored
   * row.
   */
  function fill(field: Field, given: unknown, stored: unknown, place: Place): unknown {
    const current = given === undefined ? stored : given;
    if (field.kind === 'array') return field.ids && Array.isArray(current) ? fillArray(field, current, place) : current;
    if (field.kind === 'scalar' || !isDataObject(current)) return current;
    return field.ids ? fillRow(field, current, place) : fillObject(field, current, stored, place);
  }

  function fillArray(field: ArrayField, rows: readonly unknown[], place: Place): readonly unknown[] {
    const count = (rowCounts.get(field) ?? 0) + rows.length;
    rowCounts.set(field, count);
    // Validation refuses so many rows without looking at them.
    if (count > maxCellsPerAttribute) return rows;
    return Array.from({ length: rows.length }, (_, index) =>
      fill(field.item, rows[index], undefined, placeOfRow(place, index)),
    );
  }

  function fillRow(field: ObjectField, row: Fields, place: Place): Fields {
    const id = row._row;
    const stored = findStored(field, id);
    let problem = findIdProblem(id);
    if (problem === undefined && id !== null) {
      if (stored === undefined) problem = unknownId;
      else if (usedIds.has(id)) problem = repeatedId;
      usedIds.add(id);
    }
    const isReported = problem === unknownId && hasUnknownId;
    if (problem && !isReported && !isIssueListFull(issues)) addIssue(issues, idIssue(field, place, problem, id));
    hasUnknownId ||= problem === unknownId;
    const copy = fillObject(field, row, problem ? undefined : stored?.value, place);
    copy._row = id;
    return copy;
  }

  function fillObject({ children, create }: ObjectField, given: Fields, stored: unknown, place: Place): Fields {
    const copy = create();
    for (const child of children)
      copy[child.key] = fill(
        child,
        readDataProperty(given, child.key),
        (stored as Fields | undefined)?.[child.key],
        place,
      );
    return copy;
  }

  return fill(start, value, undefined, topLevel);
}
