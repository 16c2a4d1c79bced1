import type { Document, Schema } from 'mvschema';
import { DataValidationError } from '../../base/issues/errors.js';
import type { IssueCode } from '../../base/issues/issue.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import { isArrayItem, blankValue, scalarsOf, hiddenColumnsOf, type Field } from '../../definition/field-tree.js';
import { topLevel, placeOfRow, issueAt, type Place } from '../../definition/place.js';
import { roundTripValue } from '../../definition/scalars/rules.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import { visitScalars } from '../../definition/visit-scalars.js';
import { unknownKeys } from '../../runtime/validation/check-keys.js';
import {
  draftOfNewValue,
  setPart,
  draftHasUnreadableCell,
  currentValueOf,
  editDocument,
  type DraftPart,
  type Edit,
} from '../edits/parts.js';
import { prepareShiftedRowCheck } from './guard-shifts.js';
import type { JsonPatch } from './json-patch-type.js';
import { afterLast, checkOperationValue, parseOperations, type Pointer, type Operation } from './operations.js';
import { matchRowsToIds, setRowIdsToNull, withOmittedColumnsFilled } from './patch-row-ids.js';

/**
 * The position in the document's draft that a path leads to: child number `index` of `parent`. For an `add` at the end
 * of an array, no part is there yet.
 */
interface Slot {
  readonly parent: DraftPart;
  readonly index: number;
  readonly field: Field;
  readonly place: Place;
}

/**
 * Throws one issue. A patch stops at the first operation that can't be applied, since later operations may depend on
 * it.
 */
function fail(field: Field, place: Place, code: IssueCode, cause: string): never {
  throw new DataValidationError([issueAt(field, place, { code, cause })]);
}

/**
 * Follows a path through the draft, and throws if an index is past the end of its array. With `mayAppend`, the last
 * index may be the array's length.
 */
function findSlot({ root }: Edit, { indexes }: Pointer, mayAppend = false): Slot {
  let slot: Slot = { parent: root, index: 0, field: root.field, place: topLevel };
  for (const [depth, step] of indexes.entries()) {
    const parent = depth === 0 ? root : partAt(slot);
    const { field, parts } = parent;
    const index = step === afterLast ? parts.length : step;
    if (field.kind !== 'array') slot = { ...slot, parent, index, field: partAt({ parent, index }).field };
    else {
      slot = { parent, index, field: field.item, place: placeOfRow(slot.place, index) };
      const limit = parts.length + Number(mayAppend && depth === indexes.length - 1);
      if (index >= limit)
        fail(slot.field, slot.place, 'out_of_range', `is past the end of its array, which has ${parts.length}`);
    }
  }
  return slot;
}

const partAt = ({ parent, index }: Pick<Slot, 'parent' | 'index'>): DraftPart => parent.parts[index] as DraftPart;

/**
 * Checks `value` and writes it at `slot`. For an array's item, `isInserted` means `add`, which inserts, rather than
 * `replace`. For other fields the two are the same.
 */
function addOrReplaceAtSlot(edit: Edit, slot: Slot, value: unknown, isInserted: boolean): void {
  const { parent, index, field, place } = slot;
  const checked = checkOperationValue(edit.run, field, place, value, edit.issues);
  if (edit.issues.length > 0) throw new DataValidationError(edit.issues);
  const copy = withOmittedColumnsFilled(edit, field, checked);
  if (isArrayItem(field) && isInserted) parent.parts.splice(index, 0, draftOfNewValue(field, copy));
  else if (isArrayItem(field) && field.kind !== 'scalar') {
    const old = partAt(slot);
    parent.parts[index] = { ...draftOfNewValue(field, copy), replaces: old.replaces ?? old };
  } else setPart(partAt(slot), copy);
}

/** Removes an array's item. Any other field can't be removed, and is emptied. */
function remove(slot: Slot): void {
  if (isArrayItem(slot.field)) slot.parent.parts.splice(slot.index, 1);
  else setPart(partAt(slot), blankValue(slot.field));
}

const hasEncryptedField = (field: Field): boolean => scalarsOf(field).some(({ cipher }) => cipher);

/**
 * Applies a `move` or a `copy`. A row that is moved to the same array field takes its hidden and unreadable cells with
 * it.
 */
function moveOrCopy(edit: Edit, op: 'move' | 'copy', from: Pointer, to: Pointer): void {
  const source = findSlot(edit, from);
  const { field, place, parent } = source;
  const part = partAt(source);
  if (from.text === to.text && (op === 'move' || !isArrayItem(field))) return;
  if (op === 'move' && to.text.startsWith(`${from.text}/`))
    fail(field, place, 'conflict', "can't be moved into itself");
  if (op === 'move' && isArrayItem(field) && field === to.field) {
    remove(source);
    const target = findSlot(edit, to, true);
    target.parent.parts.splice(target.index, 0, part);
    return;
  }

  if (op === 'move' && field.kind === 'array' && field.ids && field === to.field) {
    const rows = part.parts;
    part.parts = [];
    partAt(findSlot(edit, to)).parts = rows;
    return;
  }

  // In the remaining cases only the visible value is carried over, so refuse if stored cells would be lost. Copying a
  // row is allowed, since the copy is plainly a new row.
  const isHidden = op === 'move' && hiddenColumnsOf(isArrayItem(field) ? parent.field : field).length > 0;
  if (
    isHidden ||
    (draftHasUnreadableCell(edit, part) && (op === 'move' || !isArrayItem(field) || field.kind !== 'object'))
  )
    fail(field, place, 'conflict', `has a hidden or unreadable cell, which this ${op} would lose`);
  if (field !== to.field && hasEncryptedField(field) && !scalarsOf(to.field).every(({ cipher }) => cipher))
    fail(field, place, 'conflict', "is encrypted, and can't go to a field that is not");
  const value = currentValueOf(part);
  setRowIdsToNull(field, value);
  if (op === 'move') remove(source);
  const target = findSlot(edit, to, true);
  addOrReplaceAtSlot(edit, target, value, true);
  if (op === 'copy') return;
  visitScalars(target.field, value, target.place, (column, moved, at) => {
    if (moved !== null && moved !== '' && roundTripValue(column.scalar, moved as ScalarValue) !== moved)
      fail(column, at, 'too_precise', 'would round the value that is moved there');
  });
}

/**
 * Whether a part's value equals `expected`, for the `test` operation. It never descends deeper into `expected` than the
 * schema goes.
 */
function equalsJson({ field, value, parts }: DraftPart, expected: unknown): boolean {
  if (field.kind === 'scalar') return value === expected;
  if (field.kind === 'array')
    return (
      Array.isArray(expected) &&
      expected.length === parts.length &&
      parts.every((part, index) => equalsJson(part, expected[index]))
    );
  return (
    isDataObject(expected) &&
    unknownKeys(field, expected).length === 0 &&
    parts.every((part) => equalsJson(part, readDataProperty(expected, part.field.key)))
  );
}

/**
 * The most rows that one patch may shift. Inserting an item shifts the items after it, so thousands of operations on a
 * long array could take minutes.
 */
const maxShifted = 100_000_000;

/** Returns the length of the array that holds the item at a path. */
const parentArrayLength = ({ root }: Edit, { indexes }: Pointer): number =>
  indexes.slice(0, -1).reduce<DraftPart | undefined>((part, index) => part?.parts[index], root)?.parts.length ?? 0;

function apply(edit: Edit, operation: Operation): void {
  if ('from' in operation) {
    moveOrCopy(edit, operation.op, operation.from, operation.path);
    return;
  }
  const slot = findSlot(edit, operation.path, operation.op === 'add');
  if (operation.op === 'remove') remove(slot);
  else if (operation.op !== 'test') addOrReplaceAtSlot(edit, slot, operation.value, operation.op === 'add');
  else if (!equalsJson(partAt(slot), operation.value))
    fail(slot.field, slot.place, 'conflict', 'does not have the value that the patch tests for');
}

/**
 * Applies a JSON Patch (RFC 6902) to a document or a model, in place. Either every operation is applied, or none is and
 * it throws `DataValidationError`. Hidden and unreadable cells stay with their rows. It checks the types of values.
 * Rules such as `min` are checked when the document is saved.
 *
 * @example
 * ```ts
 * import { Document, Schema } from 'mvschema';
 * import { applyPatch } from 'mvschema/patch';
 *
 * const order = new Schema({ lines: [{ sku: { type: 'string', path: 1 }, cost: { type: 'number', path: 2 } }] });
 * const document = Document.createSubdocumentFromRecord(order.omit(['lines.cost']), [['A', 'A'], ['141', '90']]);
 * applyPatch(document, [{ op: 'remove', path: '/lines/0' }]);
 * document.transformDocumentToRecord(); // => ['A', '90']
 * ```
 */
export function applyPatch<TSchema extends Schema>(
  document: Document<TSchema>,
  operations: Readonly<JsonPatch<TSchema>>,
): void {
  editDocument(document, 'applyPatch', (edit) => {
    const parsed = parseOperations(edit.root.field, operations, edit.issues);
    if (edit.issues.length > 0) return;
    const refuseShifts = prepareShiftedRowCheck(edit);
    let shifted = 0;
    for (const operation of parsed) {
      apply(edit, operation);
      if (operation.op === 'test' || operation.op === 'replace' || !isArrayItem(operation.path.field)) continue;
      shifted += parentArrayLength(edit, operation.path);
      if (shifted > maxShifted)
        fail(edit.root.field, topLevel, 'too_large', 'would have over 100,000,000 rows shifted by this patch');
    }
    refuseShifts();
    if (edit.layout.rowIds) matchRowsToIds(edit, edit.root);
  });
}
