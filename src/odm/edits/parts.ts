// What `applyPatch` and forms use to change a document all at once or not at all. They change a draft, which is a tree
// with one "part" for each object, array and scalar of the document. The draft is copied into the document only if the
// whole edit has no issues.

import { describeKind } from '../../base/issues/describe-value.js';
import { refuse, DataValidationError } from '../../base/issues/errors.js';
import type { Issue } from '../../base/issues/issue.js';
import { isDeepEqual } from '../../base/values/collections.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import { dottedNameOf } from '../../definition/compile-scalar.js';
import type { Field, ArrayField, Fields } from '../../definition/field-tree.js';
import { cellKey, placeOfRow, topLevel } from '../../definition/place.js';
import { isUnreadable } from '../../runtime/codec/cell.js';
import { startReading, readField, type Reading } from '../../runtime/codec/read.js';
import type { Origin } from '../../runtime/codec/revision.js';
import { checkStorable } from '../../runtime/validation/check-scalar.js';
import { startValidation, type ValidationRun } from '../../runtime/validation/copy-value.js';
import type { FindStoredRow } from '../../runtime/row-ids/stored-rows.js';
import { storedRowFinder } from '../document/document-rows.js';
import { stateOf, type Edits } from '../document/document-state.js';
import { storedRowPlaceFinder } from '../document/find-origins.js';
import { unwrapVueProxy } from '../document/vue-proxy.js';
import { isRowIdField, withRowIdFields } from './id-fields.js';

/** A node of the draft: one field's value, and where that value is stored. */
export interface DraftPart {
  readonly field: Field;
  /** Where the row that holds this value is in the stored record: `null` for a new row, and `undefined` if unknown. */
  readonly origin: Origin;
  /** A scalar's value, or the document's own object or array. */
  value: unknown;
  /** An object's children, in order, or an array's items. */
  parts: DraftPart[];
  /** Whether the edit has assigned to this scalar, even if it assigned the value that was there. */
  isSet: boolean;
  /** For a row that a JSON Patch put in the place of another: the row that was there before the patch. */
  replaces?: DraftPart;
}

/** The draft of one edit of a document, and what is needed to check the values that the edit brings in. */
export interface Edit {
  readonly root: DraftPart;
  readonly layout: CompiledSchema;
  /** The validation state. All the values of the edit share it, so together they must fit one record's size limits. */
  readonly run: ValidationRun;
  readonly issues: Issue[];
  /** The stored record that the document was read from, if there is one. */
  readonly base: Reading | undefined;
  readonly findStoredRow: FindStoredRow;
  /** Builds the draft of a value whose row is stored at `origin`. */
  readonly partOf: (field: Field, value: unknown, origin: Origin) => DraftPart;
}

/**
 * Builds a draft of `document` and lets `change` alter the draft. If `change` adds any issues, this throws them and
 * leaves the document as it was. Otherwise it copies the draft into the document. `caller` is the function that errors
 * name.
 */
export function editDocument(document: object, caller: string, change: (edit: Edit) => void): void {
  const state = stateOf(document);
  const { layout, format, base } = state;
  if (layout === undefined) refuse(`${caller} names fields, so it needs a document with a schema.`);
  const reading = base && startReading(layout, base, {});
  const originsOf = storedRowPlaceFinder(state);

  /**
   * Returns the stored place of each item of a list of scalars, if the list equals the stored list. Otherwise returns
   * `[]`, since the places are unknown.
   */
  function storedItemOrigins(field: ArrayField, items: readonly unknown[], origin: Origin): Origin[] {
    const isStored =
      field.item.kind === 'scalar' && reading && origin && isDeepEqual(readField(reading, field, origin), items);
    return isStored ? items.map((_, index) => placeOfRow(origin, index)) : [];
  }

  function partOf(field: Field, value: unknown, origin: Origin): DraftPart {
    let parts: DraftPart[] = [];
    if (field.kind === 'object' && isDataObject(value))
      parts = field.children.map((child) => partOf(child, readDataProperty(value, child.key), origin));
    else if (field.kind === 'array' && Array.isArray(value)) {
      const origins = originsOf(field, value) ?? storedItemOrigins(field, value, origin);
      parts = Array.from(value, (item, index) => partOf(field.item, item, origins[index]));
    } else if (field.kind !== 'scalar')
      refuse(
        `Field '${dottedNameOf(field.trail)}' is ${describeKind(value)} in this document. Give it a value before ${caller}.`,
      );
    return { field, origin, value, parts, isSet: false };
  }

  const root = partOf(withRowIdFields(layout.root), document, topLevel);
  const edit: Edit = {
    root,
    layout,
    run: startValidation(layout, format, checkStorable),
    issues: [],
    base: reading,
    findStoredRow: storedRowFinder(layout, base),
    partOf,
  };
  change(edit);
  if (edit.issues.length > 0) throw new DataValidationError(edit.issues);
  state.edits ??= { newRows: new WeakSet(), originals: new WeakMap(), lists: new WeakMap(), emptied: new Set() };
  commitDraftToDocument(root, state.edits);
}

/**
 * Writes a part into the document, and returns the part's value. Objects and arrays are changed in place, unless a
 * library such as immer has frozen or sealed them. Then a changed copy is returned.
 */
function commitDraftToDocument(part: DraftPart, edits: Edits): unknown {
  const { field, origin, value, parts, isSet } = part;
  if (field.kind === 'scalar') {
    if (isSet && value === null && origin) edits.emptied.add(cellKey(field, origin));
    return value;
  }
  const values = parts.map((child) => commitDraftToDocument(child, edits));
  return field.kind === 'object' ? commitObject(part, values, edits) : commitArray(field, part, values, edits);
}

function commitObject({ field, value, parts }: DraftPart, values: readonly unknown[], edits: Edits): Fields {
  const changes = parts.flatMap((child, index) =>
    child.isSet || (child.field.kind !== 'scalar' && values[index] !== child.value)
      ? [[child.field.key, values[index]] as const]
      : [],
  );
  let object = value as Fields;
  if (changes.length > 0 && field.trail.length > 0 && !Object.isExtensible(object)) {
    const original = object;
    object = Object.fromEntries(parts.map((child) => [child.field.key, child.value]));
    edits.originals.set(object, edits.originals.get(original) ?? original);
  }
  for (const [key, changed] of changes) object[key] = changed;
  return object;
}

function commitArray(
  field: ArrayField,
  { value, parts }: DraftPart,
  items: readonly unknown[],
  edits: Edits,
): unknown[] {
  const array = Object.isExtensible(value) ? (value as unknown[]) : [];
  items.forEach((item, index) => (array[index] = item));
  array.length = items.length;
  if (field.item.kind === 'scalar')
    edits.lists.set(unwrapVueProxy(array) as object, { field, items, origins: parts.map((part) => part.origin) });
  else
    for (const [index, row] of parts.entries())
      if (row.origin === null) edits.newRows.add(unwrapVueProxy(items[index]) as object);
  return array;
}

/**
 * Builds the draft of a value that is not stored yet, such as a new row. `value` must be a private copy in which every
 * field is present.
 */
export function draftOfNewValue(field: Field, value: unknown): DraftPart {
  let parts: DraftPart[] = [];
  if (field.kind === 'object')
    parts = field.children.map((child) => draftOfNewValue(child, (value as Fields)[child.key]));
  else if (field.kind === 'array') parts = (value as unknown[]).map((item) => draftOfNewValue(field.item, item));
  return { field, origin: null, value, parts, isSet: false };
}

/**
 * Assigns `value`, a private copy in which every field is present, to a part. Scalars outside arrays stay tied to their
 * stored cells. The rows of any array in `value` count as new rows.
 */
export function setPart(part: DraftPart, value: unknown): void {
  const { field } = part;
  if (field.kind === 'scalar') {
    part.value = value;
    part.isSet = true;
  } else if (field.kind === 'array') part.parts = draftOfNewValue(field, value).parts;
  else for (const child of part.parts) setPart(child, (value as Fields)[child.field.key]);
}

/** Returns a plain copy of a part's value, with the changes that the edit has made so far. */
export function currentValueOf({ field, value, parts }: DraftPart): unknown {
  if (field.kind === 'scalar') return value;
  if (field.kind === 'array') return parts.map(currentValueOf);
  return Object.fromEntries(parts.map((child) => [child.field.key, currentValueOf(child)]));
}

/**
 * Whether a part, or any part inside it, is `null` only because its stored cell can't be read, such as `abc` in a
 * number field.
 */
export function draftHasUnreadableCell(edit: Edit, { field, origin, value, parts, isSet }: DraftPart): boolean {
  if (field.kind !== 'scalar') return parts.some((part) => draftHasUnreadableCell(edit, part));
  if (value !== null || isSet || !origin || isRowIdField(field)) return false;
  return edit.base !== undefined && isUnreadable(edit.base.cells, field, origin);
}
