import { maxCellsPerAttribute } from '../../base/record/limits.js';
import { isData, propertyOf, behindProxy } from '../../base/values/data.js';
import { isInArray, type Field, type Fields } from '../../definition/field-tree.js';
import { rowOf, indexIn, topLevel, type Place } from '../../definition/place.js';
import type { Origins, ArrayChange, KnownRows, Revision, OpenRows } from '../../runtime/codec/revision.js';
import { unpaired } from '../../runtime/codec/rows/by-content.js';
import { writeChanges } from '../../runtime/codec/write-changes.js';
import { writeNew } from '../../runtime/codec/write-new.js';
import { stateOf } from './document-state.js';
import { refuseDoubtfulCopies, byAnyCell, couldBeCopyOf } from './doubtful-copies.js';
import { originFinder, cellKey } from './find-origins.js';

/** A row that no record has. */
const nowhere = /* @__PURE__ */ rowOf(topLevel, maxCellsPerAttribute);

/** Says of `copy` what is known of the rows of the document that it was made from. */
export function traceRows(root: Field, document: object, copy: unknown): Origins {
  const state = stateOf(document);
  const originsOf = originFinder(state);
  const rows: Origins['rows'] = new Map();
  /** Where the inner rows that are known were stored, and where they are now. */
  const [stored, placed] = [new Set<string>(), new Set<string>()];
  /** For each inner list that was read and has changed, the outer row that it was read in. */
  const homes = new Map<unknown, number | undefined>();
  const readIn = new Map<unknown, number>(state.arrays.map(({ array, place }) => [array, place.row]));

  function trace(field: Field, value: unknown, copied: unknown, place: Place): void {
    if (field.kind === 'object' && isData(value) && isData(copied)) {
      for (const child of field.children)
        if (child.kind !== 'scalar') trace(child, propertyOf(value, child.key), copied[child.key], place);
    } else if (field.kind === 'array' && Array.isArray(value)) {
      const origins = originsOf(field, value);
      if (origins) rows.set(copied, origins);
      else homes.set(copied, readIn.get(behindProxy(value)));
      for (const [index, origin] of (isInArray(field) && origins ? origins : []).entries()) {
        if (origin) stored.add(cellKey(field, origin));
        if (origin !== undefined) placed.add(cellKey(field, rowOf(place, index)));
      }
      if (field.item.kind !== 'scalar')
        for (const [index, row] of (copied as unknown[]).entries())
          trace(field.item, value[index], row, rowOf(place, index));
    }
  }

  function pairByObject(revision: Revision, change: ArrayChange): KnownRows | undefined {
    const { field, before, after, from } = change;
    const known = rows.get(after);
    const sources = after.map((_, index) => (known?.[index] ? (indexIn(from, known[index]) ?? -1) : -1));
    // A list from another row has none of this row's items.
    const isForeign = (homes.get(after) ?? from.row) !== from.row;
    const open = {
      stored: unpaired(sources, before.length).filter(
        (index) => from.row === 0 || !stored.has(cellKey(field, rowOf(from, index))),
      ),
      given: isForeign ? [] : [...after.keys()].filter((index) => known?.[index] === undefined),
    };
    const mayHaveCopies = state.isInEdit && field.item.kind === 'object' && open.given.length > 0;
    // Once it is refused, there is nothing more to pair.
    if (mayHaveCopies && refuseDoubtfulCopies(revision, change, open))
      return { sources, open, inDoubt: () => ({ stored: [], given: [] }) };
    const hasLostRows = open.stored.length < before.length && field.item.kind !== 'scalar';
    if (!known && !isForeign && !hasLostRows) return undefined;

    function inDoubt(left: OpenRows): OpenRows {
      if (!known || left.given.length === 0) return left;
      const couldBeCopy = couldBeCopyOf(left.stored.map((index) => before[index]));
      return { ...left, given: left.given.filter((index) => couldBeCopy(after[index])) };
    }
    return { sources, open, inDoubt };
  }

  function writeAdded(revision: Revision, field: Field, value: unknown, to: Place): void {
    if (field.kind === 'object')
      for (const child of field.children) writeAdded(revision, child, (value as Fields)[child.key], to);
    else if (rows.has(value)) writeChanges(revision, field, [], value, { from: nowhere, to });
    else writeNew(revision, field, value, to);
  }

  trace(root, document, copy, topLevel);
  return {
    rows,
    pairByObject,
    writeAdded,
    isEmptied: (field, place) => state.edits?.emptied.has(cellKey(field, place)) === true,
    withoutKnownRows({ gone, added }) {
      const unknown = {
        gone: gone.filter(({ field, place }) => !stored.has(cellKey(field, place))),
        added: added.filter(({ field, place }) => !placed.has(cellKey(field, place))),
      };
      return state.isInEdit ? { gone: byAnyCell(unknown.gone), added: byAnyCell(unknown.added) } : unknown;
    },
  };
}
