// A projection, or a model of a narrower schema, reads a record without some of its fields. A row is written whole, and so
// is a record that is replaced, so writing such data through a wider model may empty what it lacks. This file keeps track
// of that data, and emptied-fields.ts decides whether anything would be emptied.

import { isData, propertyOf } from '../../../base/values/data.js';
import type { Layout } from '../../../definition/compile-definition.js';
import type { ArrayField, Field } from '../../../definition/field-tree.js';
import { rowOf, type Place } from '../../../definition/place.js';
import type { ReadArray } from '../../../runtime/codec/read.js';
import { findState } from '../../document/document-state.js';
import { behindProxy } from '../../document/vue-proxy.js';

/** The stored record that partial data was read from, as far as that is known. */
export interface PartialRead {
  readonly by: 'a projection' | 'a narrower model';
  readonly file: string | undefined;
  readonly id: string | null;
  readonly version: string | null;
  readonly record: string | undefined;
}

/** What is known of a row, or a record, that was read without some fields. */
export interface PartialMark {
  readonly read: PartialRead;
  /** For a row, the array that it was read as, and its place in the record. */
  readonly origin?: { readonly array: ArrayField; readonly place: Place } | undefined;
  /** For a model's copy of the data, what the model put in the place of each field that the data lacked. */
  readonly filledIn?: ReadonlyMap<Field, unknown>;
}

const marks = /* @__PURE__ */ new WeakMap<object, PartialMark>();

/** Notes the rows that were read without their hidden columns. */
export function notePartialRows(arrays: readonly ReadArray[], read: PartialRead): void {
  for (const { field, place, rows } of arrays) {
    if (field.hidden.length === 0 || field.item.kind !== 'object') continue;
    for (const [index, row] of rows.entries())
      marks.set(row as object, { read, origin: { array: field, place: rowOf(place, index) } });
  }
}

export function noteProjection(projection: object, read: PartialRead): void {
  marks.set(projection, { read });
}

/** The mark of a record, or of a row of `array`. A model's own rows have none, since it keeps their hidden cells. */
export function markOf(value: unknown, array?: ArrayField): PartialMark | undefined {
  const mark = marks.get(behindProxy(value) as object);
  return array !== undefined && mark?.origin?.array === array ? undefined : mark;
}

/** A mark for `data` if it is a document of another schema, which hides something. */
function narrowerModelMark(layout: Layout, data: unknown): PartialMark | undefined {
  const state = findState(data);
  if (state?.layout === undefined || state.layout === layout || state.layout.hidden.length === 0) return undefined;
  const { id, version, base } = state;
  return { read: { by: 'a narrower model', file: undefined, id, version, record: base?.text } };
}

/** The scalars and arrays of a row or a record, through any nested objects, but not those inside its arrays. */
export function ownFields(field: Field): Field[] {
  return field.kind === 'object' ? field.children.flatMap(ownFields) : [field];
}

/** What a row or a record, which `owner` describes, has for one of its {@link ownFields}. */
export function valueIn(owner: Field, value: unknown, field: Field): unknown {
  let found = value;
  for (const key of field.trail.slice(owner.trail.length)) {
    if (!isData(found)) return found;
    found = propertyOf(found, String(key));
  }
  return found;
}

/** The fields that marked data was read without, and that have not been given a value since. */
export function lackedFields(owner: Field, value: unknown, { filledIn }: PartialMark): Field[] {
  return ownFields(owner).filter((field) => {
    const found = valueIn(owner, value, field);
    if (found === undefined) return true;
    if (filledIn?.has(field) !== true) return false;
    return Array.isArray(found) ? found.length === 0 : found === filledIn.get(field);
  });
}

/**
 * A model copies the data that it is given, and fills in the gaps. This marks the parts of the copy that came from
 * partial data, and gives what they were read from. With `isReplacement`, the record's own fields count too.
 */
export function markCopy(layout: Layout, data: unknown, copy: object, isReplacement: boolean): Set<PartialRead> {
  const reads = new Set<PartialRead>();
  const recordMark = (isReplacement ? markOf(data) : undefined) ?? narrowerModelMark(layout, data);

  function markOne(owner: Field, given: unknown, copied: unknown, mark: PartialMark | undefined): void {
    if (mark === undefined || !isData(copied)) return;
    const lacked = lackedFields(owner, given, mark);
    if (lacked.length === 0) return;
    marks.set(copied, { ...mark, filledIn: new Map(lacked.map((field) => [field, valueIn(owner, copied, field)])) });
    reads.add(mark.read);
  }

  function markRows(field: Field, given: unknown, copied: unknown): void {
    if (field.kind === 'object' && isData(given) && isData(copied)) {
      for (const child of field.children)
        if (child.kind !== 'scalar') markRows(child, given[child.key], copied[child.key]);
    } else if (
      field.kind === 'array' &&
      field.item.kind !== 'scalar' &&
      Array.isArray(given) &&
      Array.isArray(copied)
    ) {
      for (const [index, row] of given.entries()) {
        // The rows of a partial record are partial even if they have been replaced by copies.
        if (field.item.kind === 'object') markOne(field.item, row, copied[index], markOf(row, field) ?? recordMark);
        markRows(field.item, row, copied[index]);
      }
    }
  }

  markRows(layout.root, data, copy);
  if (isReplacement) markOne(layout.root, data, copy, recordMark);
  return reads;
}
