// A row's id is a digest of all that the schema shows of its association, followed by the row's index. So the id stops
// being valid once another writer changes those rows, and it tells nothing about a hidden cell.

import type { Cells } from '../../base/record/cells.js';
import type { ArrayField, Field, Fields } from '../../definition/field-tree.js';
import { placeOfRow, topLevel, type Place } from '../../definition/place.js';
import { storedTextAt } from '../codec/cell.js';
import { Digest } from './digest.js';

/** Gives each row of a value that was just read from `cells` its `_row`. */
export function assignIds(field: Field, value: unknown, cells: Cells): void {
  if (field.kind === 'object') {
    for (const child of field.children)
      if (child.kind !== 'scalar') assignIds(child, (value as Fields)[child.key], cells);
  } else if (field.kind === 'array' && field.ids) {
    const digest = new Digest();
    addToDigest(digest, field, value, topLevel, cells);
    setRowIds(field, value as unknown[], digest.toText());
  }
}

function addToDigest(digest: Digest, field: Field, value: unknown, place: Place, cells: Cells): void {
  if (field.kind === 'scalar') {
    // Digest the ciphertext of an encrypted cell. An id may end up in a log, where a digest of the plaintext would let
    // a reader test guesses.
    digest.addScalar(field.cipher && value !== null ? storedTextAt(cells, field, place) : value);
  } else if (field.kind === 'object') {
    let index = 0;
    for (const key in value as Fields) {
      const child = field.children[index++];
      // Nearly every cell is an unencrypted scalar, so handling it here saves a recursive call.
      if (child?.kind === 'scalar' && !child.cipher) digest.addScalar((value as Fields)[key]);
      else if (child) addToDigest(digest, child, (value as Fields)[key], place, cells);
    }
  } else {
    const items = value as unknown[];
    // Add the columns' positions, so that two associations that read the same still have different ids.
    if (place === topLevel)
      for (const column of field.scalars) digest.addWord(column.attribute * 2 ** 16 + column.value);
    digest.addWord(items.length);
    for (let index = 0; index < items.length; index++)
      addToDigest(digest, field.item, items[index], placeOfRow(place, index), cells);
  }
}

/** Sets each row's `_row` to `prefix`, a hyphen and the row's index, and does the same for its inner rows. */
function setRowIds({ item, isFlat }: ArrayField, rows: readonly unknown[], prefix: string): void {
  const start = `${prefix}-`;
  for (let index = 0; index < rows.length; index++) {
    const id = start + String(index);
    if (item.kind === 'object') (rows[index] as Fields)._row = id;
    if (!isFlat) setInnerRowIds(item, rows[index], id);
  }
}

/**
 * Sets the ids of the inner rows in a row. A row may hold several inner associations, so `prefix` gains the index of
 * each field on the way to the association.
 */
function setInnerRowIds(field: Field, value: unknown, prefix: string): void {
  if (field.kind === 'array' && field.ids) setRowIds(field, value as unknown[], prefix);
  if (field.kind !== 'object') return;
  field.children.forEach((child, index) => {
    if (child.kind !== 'scalar') setInnerRowIds(child, (value as Fields)[child.key], `${prefix}-${index}`);
  });
}
