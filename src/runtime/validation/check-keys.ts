import { isIssueListFull, addIssue, createIssue, type Problem, type Issue } from '../../base/issues/issue.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import { arrayDepthOf, type ObjectField, type Fields, type Field } from '../../definition/field-tree.js';
import { issuePathOf, issueAt, type Place } from '../../definition/place.js';
import { visitFields } from '../../definition/visit-scalars.js';

const unknownField: Problem = { code: 'invalid_type', cause: 'is not in the schema' };
const leftOut: Problem = { code: 'required', cause: 'is left out; give it a value, or null to empty it' };

/** Returns the keys of `value` that the schema has no field for. A key whose value is `undefined` doesn't count. */
export function unknownKeys({ children, ids }: ObjectField, value: Fields): string[] {
  const known = new Set(children.map(({ key }) => key));
  if (ids) known.add('_row');
  return Object.keys(value).filter((key) => !known.has(key) && value[key] !== undefined);
}

/**
 * Adds an issue for each unknown key at any depth, and for each field that is left out although `isNeeded` is true of
 * it.
 */
export function checkUnknownAndMissingKeys(
  start: Field,
  value: unknown,
  place: Place,
  isNeeded: (field: Field, hasRowId: boolean) => boolean,
  issues: Issue[],
): void {
  /** Whether the row that the walk is in has an id, for each depth of arrays. */
  const hasRowId: boolean[] = [];
  visitFields(start, value, place, (field, given, at) => {
    if (field.kind !== 'object' || !isDataObject(given) || isIssueListFull(issues)) return;
    const depth = arrayDepthOf(field.trail);
    if (field.ids) hasRowId[depth] = typeof given._row === 'string';
    for (const key of unknownKeys(field, given))
      addIssue(issues, createIssue(unknownField, [...issuePathOf(field, at), key.slice(0, 100)]));
    for (const child of field.children)
      if (isNeeded(child, hasRowId[depth] === true) && readDataProperty(given, child.key) === undefined)
        addIssue(issues, issueAt(child, at, leftOut));
  });
}
