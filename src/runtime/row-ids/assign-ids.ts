// An id is a digest of all that the schema shows of an association, and the row's position in it. So it stops being
// valid once another writer changes those rows, and it tells nothing about a hidden cell.

import type { Cells } from '../../base/record/cells.js';
import type { ArrayField, Field, Fields } from '../../definition/field-tree.js';
import { rowOf, topLevel, type Place } from '../../definition/place.js';
import { storedAt } from '../codec/cell.js';
import { Digest } from './digest.js';

/** Gives each row of a value that was just read from `cells` its `_row`. */
export function assignIds(field: Field, value: unknown, cells: Cells): void {
  if (field.kind === 'object') {
    for (const child of field.children)
      if (child.kind !== 'scalar') assignIds(child, (value as Fields)[child.key], cells);
  } else if (field.kind === 'array' && field.ids) {
    const digest = new Digest();
    addValue(digest, field, value, topLevel, cells);
    nameRows(field, value as unknown[], digest.toText());
  }
}

function addValue(digest: Digest, field: Field, value: unknown, place: Place, cells: Cells): void {
  if (field.kind === 'scalar') {
    // An id may end up in a log, where a digest of plaintext would let a reader test guesses.
    digest.addScalar(field.cipher && value !== null ? storedAt(cells, field, place) : value);
  } else if (field.kind === 'object') {
    let index = 0;
    for (const key in value as Fields) {
      const child = field.children[index++];
      // Nearly every cell is a plain scalar, and is spared a call.
      if (child?.kind === 'scalar' && !child.cipher) digest.addScalar((value as Fields)[key]);
      else if (child) addValue(digest, child, (value as Fields)[key], place, cells);
    }
  } else {
    const items = value as unknown[];
    // With the columns' positions, two associations that read the same still have different ids.
    if (place === topLevel)
      for (const column of field.scalars) digest.addWord(column.attribute * 2 ** 16 + column.value);
    digest.addWord(items.length);
    for (let index = 0; index < items.length; index++)
      addValue(digest, field.item, items[index], rowOf(place, index), cells);
  }
}

function nameRows({ item, isFlat }: ArrayField, rows: readonly unknown[], prefix: string): void {
  const start = `${prefix}-`;
  for (let index = 0; index < rows.length; index++) {
    const id = start + String(index);
    if (item.kind === 'object') (rows[index] as Fields)._row = id;
    if (!isFlat) nameInnerRows(item, rows[index], id);
  }
}

/** A row may hold several inner associations, so an inner row's id also has the path to its own. */
function nameInnerRows(field: Field, value: unknown, prefix: string): void {
  if (field.kind === 'array' && field.ids) nameRows(field, value as unknown[], prefix);
  if (field.kind !== 'object') return;
  field.children.forEach((child, index) => {
    if (child.kind !== 'scalar') nameInnerRows(child, (value as Fields)[child.key], `${prefix}-${index}`);
  });
}
