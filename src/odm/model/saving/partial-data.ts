// A projection, or a model of a narrower schema (from `pick` or `omit`), reads a record without some of its fields.
// Such data is called "partial" here. Writing it through a model of the full schema may empty the fields that it lacks,
// because a row is written whole, and so is a record that is replaced. This file tags partial data in a `WeakMap`, and
// emptied-fields.ts uses the tags to decide whether a write would empty anything.

import { isDataObject, readDataProperty } from '../../../base/values/data.js';
import type { CompiledSchema } from '../../../definition/compile-definition.js';
import type { ArrayField, Field } from '../../../definition/field-tree.js';
import { placeOfRow, type Place } from '../../../definition/place.js';
import type { ReadArray } from '../../../runtime/codec/read.js';
import { findState } from '../../document/document-state.js';
import { unwrapVueProxy } from '../../document/vue-proxy.js';

/** The stored record that partial data was read from, as far as that is known. */
export interface PartialRead {
  readonly by: 'a projection' | 'a narrower model';
  readonly file: string | undefined;
  readonly id: string | null;
  readonly version: string | null;
  readonly record: string | undefined;
}

/** The tag on a row, or a record, that was read without some fields. */
export interface PartialTag {
  readonly read: PartialRead;
  /** For a row: the array field that it was read from, and its place in the record. */
  readonly origin?: { readonly array: ArrayField; readonly place: Place } | undefined;
  /**
   * For a model's copy of the data: the blank or default that the model filled in for each field that the data lacked.
   */
  readonly filledIn?: ReadonlyMap<Field, unknown>;
}

const tags = /* @__PURE__ */ new WeakMap<object, PartialTag>();

/** Tags as partial the rows of each of `arrays` that has hidden columns. */
export function tagPartialRows(arrays: readonly ReadArray[], read: PartialRead): void {
  for (const { field, place, rows } of arrays) {
    if (field.hidden.length === 0 || field.item.kind !== 'object') continue;
    for (const [index, row] of rows.entries())
      tags.set(row as object, { read, origin: { array: field, place: placeOfRow(place, index) } });
  }
}

/** Tags a projected record as partial. */
export function tagProjectionAsPartial(projection: object, read: PartialRead): void {
  tags.set(projection, { read });
}

/**
 * Returns the tag of a record, or of a row that is now in `array`, or `undefined` if it is not partial. A row that was
 * read through that same array field is not partial there, since the write keeps its hidden cells.
 */
export function partialTagOf(value: unknown, array?: ArrayField): PartialTag | undefined {
  const tag = tags.get(unwrapVueProxy(value) as object);
  return array !== undefined && tag?.origin?.array === array ? undefined : tag;
}

/** Returns a tag for `data` if it is a document whose schema is not `layout` and hides some fields. */
function narrowerModelTag(layout: CompiledSchema, data: unknown): PartialTag | undefined {
  const state = findState(data);
  if (state?.layout === undefined || state.layout === layout || state.layout.hidden.length === 0) return undefined;
  const { id, version, base } = state;
  return { read: { by: 'a narrower model', file: undefined, id, version, record: base?.text } };
}

/** Returns the scalar and array fields of a row or a record. It looks inside nested objects, but not inside arrays. */
export function scalarAndArrayFieldsOf(field: Field): Field[] {
  return field.kind === 'object' ? field.children.flatMap(scalarAndArrayFieldsOf) : [field];
}

/**
 * Returns the value of `field` in `value`, a row or a record. `owner` is the field of that row or record, and `field`
 * is one of its {@link scalarAndArrayFieldsOf}.
 */
export function valueIn(owner: Field, value: unknown, field: Field): unknown {
  let found = value;
  for (const key of field.trail.slice(owner.trail.length)) {
    if (!isDataObject(found)) return found;
    found = readDataProperty(found, String(key));
  }
  return found;
}

/** Returns the fields that a partial row or record was read without, and that have not been given a value since. */
export function lackedFields(owner: Field, value: unknown, { filledIn }: PartialTag): Field[] {
  return scalarAndArrayFieldsOf(owner).filter((field) => {
    const found = valueIn(owner, value, field);
    if (found === undefined) return true;
    if (filledIn?.has(field) !== true) return false;
    return Array.isArray(found) ? found.length === 0 : found === filledIn.get(field);
  });
}

/**
 * Carries the partial tags of `data` over to `copy`, the copy that a model made of it, in which missing fields are
 * filled in. Returns the reads that the partial data came from. Rows are always tagged. The record itself is tagged
 * only with `isReplacement`, which means that the copy will replace the whole stored record.
 */
export function tagPartialCopy(
  layout: CompiledSchema,
  data: unknown,
  copy: object,
  isReplacement: boolean,
): Set<PartialRead> {
  const reads = new Set<PartialRead>();
  const recordTag = (isReplacement ? partialTagOf(data) : undefined) ?? narrowerModelTag(layout, data);

  function tagOne(owner: Field, given: unknown, copied: unknown, tag: PartialTag | undefined): void {
    if (tag === undefined || !isDataObject(copied)) return;
    const lacked = lackedFields(owner, given, tag);
    if (lacked.length === 0) return;
    tags.set(copied, { ...tag, filledIn: new Map(lacked.map((field) => [field, valueIn(owner, copied, field)])) });
    reads.add(tag.read);
  }

  function tagRows(field: Field, given: unknown, copied: unknown): void {
    if (field.kind === 'object' && isDataObject(given) && isDataObject(copied)) {
      for (const child of field.children)
        if (child.kind !== 'scalar') tagRows(child, given[child.key], copied[child.key]);
    } else if (
      field.kind === 'array' &&
      field.item.kind !== 'scalar' &&
      Array.isArray(given) &&
      Array.isArray(copied)
    ) {
      for (const [index, row] of given.entries()) {
        // A row with no tag of its own, such as `{ ...row }`, is still partial if the record that holds it is.
        if (field.item.kind === 'object') tagOne(field.item, row, copied[index], partialTagOf(row, field) ?? recordTag);
        tagRows(field.item, row, copied[index]);
      }
    }
  }

  tagRows(layout.root, data, copy);
  if (isReplacement) tagOne(layout.root, data, copy, recordTag);
  return reads;
}
