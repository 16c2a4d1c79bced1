import type { Document, Schema } from 'mvschema';
import { describeKind, describeValue } from '../../base/issues/describe-value.js';
import { addIssue, createIssue, type Problem } from '../../base/issues/issue.js';
import { maxCellsPerAttribute } from '../../base/record/limits.js';
import type { ScalarField, ArrayField, Field } from '../../definition/field-tree.js';
import { issuePathOf, placeOfRow, topLevel, type Place } from '../../definition/place.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import { pairEqualRows } from '../../runtime/codec/likeness/by-content.js';
import { checkStorable, checkRules } from '../../runtime/validation/check-scalar.js';
import { notObject } from '../../runtime/validation/check-value.js';
import { copyUnchecked } from '../../runtime/validation/copy-value.js';
import { defaultValueOrNull } from '../document/load-document.js';
import { isRowIdField, withRowIdFields } from '../edits/id-fields.js';
import {
  setPart,
  draftHasUnreadableCell,
  draftOfNewValue,
  editDocument,
  type Edit,
  type DraftPart,
} from '../edits/parts.js';
import { convertScalar } from './convert-scalar.js';
import { refusalForMisplacedInput, hasUnindexedValues, convertSent } from './convert.js';
import { groupInputsByField, type Sent } from './gather.js';
import { rowControls } from './parse-name.js';
import { isRefusal } from './refusal.js';

const indexTooLarge: Problem = { code: 'out_of_range', cause: 'has an index past the limit of 999,999' };
const listNeedsIndexes: Problem = {
  code: 'conflict',
  cause:
    'has cells that a form can not show, and a repeated name does not say which items they belong to. Give each item an index',
};

const wrongRowId: Problem = {
  code: 'conflict',
  cause: 'is not the id of the row at that index. Show the form again, and move or remove rows with _order and _remove',
};

// An array's indexes can't be trusted to name stored rows: a form library takes a removed row out of its array, and a
// body parser may close up the indexes that had no input.
const sentAsArray: Problem = {
  code: 'conflict',
  cause:
    'came as an array, whose indexes may not be those of the stored rows. Give the form itself, as a FormData or a URLSearchParams of the raw body, or an object keyed by index',
};

/**
 * Returns the value that a form displays. That is `null` for a value outside its enum: a `<select>` has no such option.
 */
function displayedValueOf({ field, value }: DraftPart): unknown {
  return field.kind === 'scalar' && checkRules(field, value as ScalarValue | null)?.code === 'not_in_enum'
    ? null
    : value;
}

/** Whether a form that showed `stored` sends `value` when nobody touches it. */
function isInputUnchanged(stored: unknown, value: unknown): boolean {
  // A cell that can't be read shows as a blank input, or as an unchecked box.
  if (stored === null) return value === null || value === '' || value === false;
  if (typeof stored !== 'string') return stored === value;
  // A textarea turns every line break into LF, and drops a leading one. Any other input drops them all.
  const lines = stored.replace(/\r\n?/g, '\n');
  return [stored, lines, lines.replace(/^\n/, ''), lines.replaceAll('\n', '')].includes((value ?? '') as string);
}

/** Returns whether a value can be stored in a field. If it can't, this adds an issue to the edit. */
function checkStorableOrAddIssue(
  { run, issues }: Edit,
  field: ScalarField,
  place: Place,
  value: unknown,
  path = issuePathOf(field, place),
): boolean {
  const problem = isRefusal(value) ? value() : checkStorable(field, value, run.format);
  if (problem === undefined) return true;
  const describe = field.cipher ? describeKind : describeValue;
  const found = isRefusal(value) ? undefined : describe(value);
  addIssue(issues, createIssue(problem, path, undefined, found));
  return false;
}

/** An empty input. An object that is sent as one blank, as in `address=`, applies this to each of its fields. */
const blank: Sent = { values: [''], nested: new Map() };

/** Applies what the form sent for one field, and for the fields inside it, to the edit. */
function applySent(edit: Edit, part: DraftPart, sent: Sent, place: Place): void {
  const { field } = part;
  const misplaced = refusalForMisplacedInput(field, sent);
  if (misplaced) addIssue(edit.issues, createIssue(misplaced(), issuePathOf(field, place)));
  else if (field.kind === 'scalar') {
    const value = convertScalar(field, sent.values);
    if (
      value !== undefined &&
      !isInputUnchanged(displayedValueOf(part), value) &&
      checkStorableOrAddIssue(edit, field, place, value)
    )
      setPart(part, value);
  } else if (field.kind === 'object') {
    const isEmptied = sent.values.length > 0 && sent.nested.size === 0;
    for (const child of part.parts) {
      const own = isEmptied ? blank : sent.nested.get(child.field.key);
      if (own && !isRowIdField(child.field)) applySent(edit, child, own, place);
    }
  } else if (hasUnindexedValues(sent) || (sent.nested.size === 0 && field.item.kind === 'scalar'))
    replaceListFromForm(edit, field, part, sent, place);
  else if (sent.isDense && part.parts.length > 0)
    addIssue(edit.issues, createIssue(sentAsArray, issuePathOf(field, place)));
  else if (sent.nested.size > 0) applyRows(edit, field, part, sent, place);
  else if (sent.values.length > 0) part.parts = [];
}

/** Replaces a whole list with the values of a repeated name, such as a multiple select sends. */
function replaceListFromForm(edit: Edit, field: ArrayField, list: DraftPart, sent: Sent, place: Place): void {
  const converted = convertSent({ isPatch: true, indexes: new Map() }, field, sent);
  if (isRefusal(converted)) {
    addIssue(edit.issues, createIssue(converted(), issuePathOf(field, place)));
    return;
  }
  const stored = list.parts.map(displayedValueOf);
  const items = (converted as unknown[]).map((item, index) =>
    isInputUnchanged(stored[index], item) ? stored[index] : item,
  );
  // Nothing changes if the form sent back what it showed. For an item that the form could not show, text inputs send a
  // blank and a multiple select sends nothing, so the list is compared both with and without its blanks.
  const matchesItems = (shown: unknown[]): boolean =>
    shown.length >= items.length && shown.every((item, index) => item === (items[index] ?? null));
  const hasUnseen =
    draftHasUnreadableCell(edit, list) || list.parts.some(({ value }, index) => value !== stored[index]);
  if (matchesItems(stored) || (hasUnseen && matchesItems(stored.filter((item) => item !== null)))) return;
  if (field.hidden.length > 0 || hasUnseen)
    addIssue(edit.issues, createIssue(listNeedsIndexes, issuePathOf(field, place)));
  list.parts = pairEqualRows(stored, items).map((source, index) => {
    if (source < 0) checkStorableOrAddIssue(edit, field.item as ScalarField, placeOfRow(place, index), items[index]);
    return list.parts[source] ?? draftOfNewValue(field.item, items[index]);
  });
}

/**
 * Returns what was sent at each index. It skips `_remove` and `_order`, which an array inside an array may have too.
 */
const sentItemsOf = ({ nested: parts }: Sent): [number, Sent][] =>
  [...parts].filter((entry): entry is [number, Sent] => typeof entry[0] === 'number');

/** Whether nothing was entered, at any depth. */
function isLeftBlank(field: Field, sent: Sent | undefined): boolean {
  if (sent === undefined) return true;
  if (refusalForMisplacedInput(field, sent)) return false;
  if (field.kind === 'object') return field.children.every((child) => isLeftBlank(child, sent.nested.get(child.key)));
  if (field.kind === 'array')
    return !hasUnindexedValues(sent) && sentItemsOf(sent).every(([, item]) => isLeftBlank(field.item, item));
  return isInputUnchanged(null, convertScalar(field, sent.values) ?? null);
}

/**
 * Adds an issue if the form sent a `_row` that is not the id of the row at that index. Rows are found by index, so the
 * id is only a check.
 */
function checkRowId({ issues }: Edit, item: Field, row: DraftPart | undefined, sent: Sent, place: Place): void {
  const field = item.kind === 'object' ? item.children.find(isRowIdField) : undefined;
  const values = sent.nested.get('_row')?.values;
  if (field?.kind !== 'scalar' || values === undefined) return;
  const id = row?.parts.at(-1)?.value ?? null;
  if (convertScalar(field, values) !== id) addIssue(issues, createIssue(wrongRowId, issuePathOf(field, place)));
}

/** Changes, adds, removes and reorders the rows of an array, by the indexes that the form sent. */
function applyRows(edit: Edit, { item }: ArrayField, array: DraftPart, all: Sent, place: Place): void {
  const rows = new Map(array.parts.map((part, index) => [index, { part, order: index }]));
  for (const [index, sent] of sentItemsOf(all)) {
    const at = placeOfRow(place, index);
    // If the row has a real column named `_remove` or `_order`, that input is data and not a control.
    const [isRemoved, order] = rowControls.scalars.map((control) => {
      const own =
        item.kind === 'object' && item.children.some(({ key }) => key === control.key)
          ? undefined
          : sent.nested.get(control.key);
      const value = own && (refusalForMisplacedInput(control, own) ?? convertScalar(control, own.values));
      return value !== undefined &&
        checkStorableOrAddIssue(edit, control, at, value, [...issuePathOf(item, at), control.key])
        ? value
        : null;
    });
    const stored = rows.get(index)?.part;
    checkRowId(edit, item, stored, sent, at);
    if (index >= maxCellsPerAttribute) addIssue(edit.issues, createIssue(indexTooLarge, issuePathOf(item, at)));
    else if (isRemoved === true) rows.delete(index);
    else if (stored ?? !isLeftBlank(item, sent)) {
      const part = stored ?? draftOfNewValue(item, copyUnchecked(edit.layout, item, undefined, defaultValueOrNull));
      applySent(edit, part, sent, at);
      rows.set(index, { part, order: typeof order === 'number' ? order : index });
    }
  }
  array.parts = [...rows]
    .sort(([a, first], [b, second]) => first.order - second.order || a - b)
    .map(([, { part }]) => part);
}

/**
 * Applies what an edit form sent to a document or a model, in place: all of it, or none and a `DataValidationError`.
 * What has no input stays. An index names a stored row, which `_remove` removes and `_order` places.
 *
 * @example
 * ```ts
 * import { Document, Schema } from 'mvschema';
 * import { applyForm } from 'mvschema/forms';
 *
 * const order = new Schema({ lines: [{ sku: { type: 'string', path: 1 }, qty: { type: 'number', path: 2 } }] });
 * const document = Document.createSubdocumentFromRecord(order, [['A', 'B'], ['1', '2']]);
 * applyForm(document, new URLSearchParams('lines.0._remove=on&lines.1.qty=5'));
 * document.lines; // => [{ sku: 'B', qty: 5 }]
 * ```
 */
export function applyForm<TSchema extends Schema>(document: Document<TSchema>, form: object): void {
  editDocument(document, 'applyForm', (edit) => {
    const sent =
      groupInputsByField(withRowIdFields(edit.layout.root), form, true) ??
      createIssue(notObject, [], undefined, describeKind(form));
    if ('code' in sent) addIssue(edit.issues, sent);
    else applySent(edit, edit.root, sent, topLevel);
  });
}
