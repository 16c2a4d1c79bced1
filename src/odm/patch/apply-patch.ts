import type { Document, Schema } from 'mvschema';
import { DataValidationError } from '../../base/issues/errors.js';
import type { IssueCode } from '../../base/issues/issue.js';
import { isData, propertyOf } from '../../base/values/data.js';
import { isItem, blankValue, scalarsOf, hiddenOf, type Field } from '../../definition/field-tree.js';
import { topLevel, rowOf, issueAt, type Place } from '../../definition/place.js';
import { asStored } from '../../definition/scalars/rules.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import { visitScalars } from '../../definition/visit-scalars.js';
import { unknownKeys } from '../../runtime/validation/check-keys.js';
import { newPart, setPart, hasUnreadable, valueOf, editDocument, type Part, type Edit } from '../edits/parts.js';
import { guardShifts } from './guard-shifts.js';
import type { JsonPatch } from './json-patch-type.js';
import { afterLast, checkGiven, parseOperations, type Pointer, type Operation } from './operations.js';
import { followIds, removeIds, withWholeRows } from './patch-row-ids.js';

/** Where a path leads in a document. With an index that is its parent's length, there is no `part` yet. */
interface Slot {
  readonly parent: Part;
  readonly index: number;
  readonly field: Field;
  readonly place: Place;
}

/** Ends an edit at the first operation that can't be applied, since the later ones depend on it. */
function fail(field: Field, place: Place, code: IssueCode, cause: string): never {
  throw new DataValidationError([issueAt(field, place, { code, cause })]);
}

function find({ root }: Edit, { indexes }: Pointer, mayAppend = false): Slot {
  let slot: Slot = { parent: root, index: 0, field: root.field, place: topLevel };
  for (const [depth, step] of indexes.entries()) {
    const parent = depth === 0 ? root : partAt(slot);
    const { field, parts } = parent;
    const index = step === afterLast ? parts.length : step;
    if (field.kind !== 'array') slot = { ...slot, parent, index, field: partAt({ parent, index }).field };
    else {
      slot = { parent, index, field: field.item, place: rowOf(slot.place, index) };
      const limit = parts.length + Number(mayAppend && depth === indexes.length - 1);
      if (index >= limit)
        fail(slot.field, slot.place, 'out_of_range', `is past the end of its array, which has ${parts.length}`);
    }
  }
  return slot;
}

const partAt = ({ parent, index }: Pick<Slot, 'parent' | 'index'>): Part => parent.parts[index] as Part;

/** `isInserted` tells `add` from `replace`, which differ only for an array's item. */
function put(edit: Edit, slot: Slot, value: unknown, isInserted: boolean): void {
  const { parent, index, field, place } = slot;
  const checked = checkGiven(edit.run, field, place, value, edit.issues);
  if (edit.issues.length > 0) throw new DataValidationError(edit.issues);
  const copy = withWholeRows(edit, field, checked);
  if (isItem(field) && isInserted) parent.parts.splice(index, 0, newPart(field, copy));
  else if (isItem(field) && field.kind !== 'scalar') {
    const old = partAt(slot);
    parent.parts[index] = { ...newPart(field, copy), replaces: old.replaces ?? old };
  } else setPart(partAt(slot), copy);
}

function remove(slot: Slot): void {
  if (isItem(slot.field)) slot.parent.parts.splice(slot.index, 1);
  else setPart(partAt(slot), blankValue(slot.field));
}

const hasSecret = (field: Field): boolean => scalarsOf(field).some(({ cipher }) => cipher);

function carry(edit: Edit, op: 'move' | 'copy', from: Pointer, to: Pointer): void {
  const source = find(edit, from);
  const { field, place, parent } = source;
  const part = partAt(source);
  if (from.text === to.text && (op === 'move' || !isItem(field))) return;
  if (op === 'move' && to.text.startsWith(`${from.text}/`))
    fail(field, place, 'conflict', "can't be moved into itself");
  if (op === 'move' && isItem(field) && field === to.field) {
    remove(source);
    const target = find(edit, to, true);
    target.parent.parts.splice(target.index, 0, part);
    return;
  }

  if (op === 'move' && field.kind === 'array' && field.ids && field === to.field) {
    const rows = part.parts;
    part.parts = [];
    partAt(find(edit, to)).parts = rows;
    return;
  }

  // From here on only the value goes along. A copy of a row is a new row, and says as much.
  const isHidden = op === 'move' && hiddenOf(isItem(field) ? parent.field : field).length > 0;
  if (isHidden || (hasUnreadable(edit, part) && (op === 'move' || !isItem(field) || field.kind !== 'object')))
    fail(field, place, 'conflict', `has a hidden or unreadable cell, which this ${op} would lose`);
  if (field !== to.field && hasSecret(field) && !scalarsOf(to.field).every(({ cipher }) => cipher))
    fail(field, place, 'conflict', "is encrypted, and can't go to a field that is not");
  const value = valueOf(part);
  removeIds(field, value);
  if (op === 'move') remove(source);
  const target = find(edit, to, true);
  put(edit, target, value, true);
  if (op === 'copy') return;
  visitScalars(target.field, value, target.place, (column, moved, at) => {
    if (moved !== null && moved !== '' && asStored(column.scalar, moved as ScalarValue) !== moved)
      fail(column, at, 'too_precise', 'would round the value that is moved there');
  });
}

/** JSON's equality. `expected` is walked only as far as the schema goes. */
function holds({ field, value, parts }: Part, expected: unknown): boolean {
  if (field.kind === 'scalar') return value === expected;
  if (field.kind === 'array')
    return (
      Array.isArray(expected) &&
      expected.length === parts.length &&
      parts.every((part, index) => holds(part, expected[index]))
    );
  return (
    isData(expected) &&
    unknownKeys(field, expected).length === 0 &&
    parts.every((part) => holds(part, propertyOf(expected, part.field.key)))
  );
}

/** Each operation that adds or takes an item shifts the others, so many of them on a long array would take minutes. */
const maxShifted = 100_000_000;

const rowsBeside = ({ root }: Edit, { indexes }: Pointer): number =>
  indexes.slice(0, -1).reduce<Part | undefined>((part, index) => part?.parts[index], root)?.parts.length ?? 0;

function apply(edit: Edit, operation: Operation): void {
  if ('from' in operation) {
    carry(edit, operation.op, operation.from, operation.path);
    return;
  }
  const slot = find(edit, operation.path, operation.op === 'add');
  if (operation.op === 'remove') remove(slot);
  else if (operation.op !== 'test') put(edit, slot, operation.value, operation.op === 'add');
  else if (!holds(partAt(slot), operation.value))
    fail(slot.field, slot.place, 'conflict', 'does not have the value that the patch tests for');
}

/**
 * Applies a JSON Patch (RFC 6902) to a document or a model, in place: all of it, or none and a `DataValidationError`.
 * Hidden and unreadable cells stay with their rows. It checks types, and leaves the rules to the save.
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
    const refuseShifts = guardShifts(edit);
    let shifted = 0;
    for (const operation of parsed) {
      apply(edit, operation);
      if (operation.op === 'test' || operation.op === 'replace' || !isItem(operation.path.field)) continue;
      shifted += rowsBeside(edit, operation.path);
      if (shifted > maxShifted)
        fail(edit.root.field, topLevel, 'too_large', 'would have over 100,000,000 rows shifted by this patch');
    }
    refuseShifts();
    if (edit.layout.rowIds) followIds(edit, edit.root);
  });
}
