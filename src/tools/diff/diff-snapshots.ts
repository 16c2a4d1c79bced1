import { worstFirst, type Finding, type Severity } from './change.js';
import { diffAssociations } from './diff-associations.js';
import { diffFieldOptions, diffSchemaOptions } from './diff-options.js';
import { depthOf, mapOldToNewFieldNames } from './pair-fields.js';
import { isSameJson, type ColumnSnapshot, type FieldSnapshot, type SchemaSnapshot } from './snapshot.js';

export const depthNames = ['a single value', 'a list', 'a list of lists'];

/** Every difference between two schemas, the worst first. */
export function diffSnapshots(old: SchemaSnapshot, now: SchemaSnapshot): Finding[] {
  const pairs = mapOldToNewFieldNames(old, now);
  const moves = diffAssociations(old, now, pairs);
  const kept = new Set(pairs.values());
  const ofOldFields = Object.entries(old.fields).flatMap(([name, before]): Finding[] => {
    const field = pairs.get(name) ?? name;
    const after = pairs.has(name) ? now.fields[field] : undefined;
    if (after)
      return [
        ...diffDepthNameAndArrays(before, after, field, name),
        ...diffFieldOptions(before, after, field, name).map((finding) => raiseIfRowKeyIsLost(finding, now, after)),
      ];
    if (moves.some((move) => move.field === name)) return [];
    return [
      {
        severity: 'code',
        code: 'field_removed',
        field,
        message: `Field '${field}' is gone. What is stored stays, but code that uses it would not compile.`,
      },
    ];
  });
  const keptArrays = new Set([...kept].flatMap((name) => now.fields[name]?.arrays ?? []));
  const ofNewFields = Object.entries(now.fields).flatMap(([name, field]) =>
    kept.has(name) ? [] : newFieldFinding(old, keptArrays, name, field),
  );
  return worstFirst([...ofOldFields, ...ofNewFields, ...moves, ...diffSchemaOptions(old.options, now.options)]);
}

/**
 * Raises the removal of a `rowKey` to a `data` change if the field's array has hidden columns. The key was what kept
 * those hidden cells with their rows.
 */
function raiseIfRowKeyIsLost(
  finding: Finding,
  { hidden = {} }: SchemaSnapshot,
  { arrays = [], rowKey }: FieldSnapshot,
): Finding {
  const isLost =
    finding.option === 'rowKey' &&
    rowKey !== true &&
    Object.values(hidden).some((column) => arrays.length > 0 && column.arrays?.[0] === arrays[0]);
  return isLost
    ? {
        ...finding,
        severity: 'data',
        message: `${finding.message} A new row could then take the hidden cells of the one that it replaces.`,
      }
    : finding;
}

/** Reports a field that has another depth, another name, or another array around it. */
function diffDepthNameAndArrays(
  before: FieldSnapshot,
  after: FieldSnapshot,
  field: string,
  oldName: string,
): Finding[] {
  const about = { field, before: oldName, after: field };
  if (depthOf(before) !== depthOf(after)) {
    const consequence =
      depthOf(after) < depthOf(before)
        ? 'A cell with more values than that would be unreadable'
        : 'Stored values would read in another shape';
    const message = `Field '${field}' was ${depthNames[depthOf(before)] ?? ''}, and is now ${depthNames[depthOf(after)] ?? ''}. ${consequence}.`;
    return [{ ...about, severity: 'data', code: 'depth_changed', message }];
  }
  if (oldName !== field) {
    const message = `Field '${oldName}' is now '${field}', on the same cell. Code that uses the old name would not compile.`;
    return [{ ...about, severity: 'code', code: 'field_renamed', message }];
  }
  if (isSameJson(before.arrays, after.arrays)) return [];
  const message = `Field '${field}' was inside the array '${String(before.arrays)}', and is now inside '${String(after.arrays)}'. Code that uses it would not compile.`;
  return [{ ...about, severity: 'code', code: 'field_reshaped', message }];
}

/** Reports a new field, with the severity of the worst that it could do to stored records. */
function newFieldFinding(
  old: SchemaSnapshot,
  keptArrays: ReadonlySet<string>,
  name: string,
  field: FieldSnapshot,
): Finding {
  const finding = (severity: Severity, rest: string): Finding => ({
    severity,
    code: 'field_added',
    field: name,
    after: name,
    message: `Field '${name}' is new, at ${field.path}, ${rest}.`,
  });
  const overlaps = ([, other]: [string, ColumnSnapshot]): boolean =>
    `${other.path}.`.startsWith(`${field.path}.`) || `${field.path}.`.startsWith(`${other.path}.`);
  const [mapped] = Object.entries(old.fields).find(overlaps) ?? [];
  const rows = field.arrays?.findLast((array) => keptArrays.has(array));

  if (field.required === true)
    return finding('data', 'and is required. Stored records in which it is empty would be refused');
  if (mapped !== undefined)
    return finding(
      'data',
      `where '${mapped}' is stored. A whole record that leaves it out would empty that, and one whose cell does not suit both would be refused`,
    );
  if (rows !== undefined)
    return finding(
      'data',
      `as a column of '${rows}'. A row is written whole, so code that does not send it would empty it`,
    );
  if (Object.entries(old.hidden ?? {}).some(overlaps))
    return finding('data', 'and was hidden. A whole record that leaves it out would now empty it');
  return finding('safe', 'and may be left empty');
}
