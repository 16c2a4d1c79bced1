import type { ArrayField } from '../../definition/field-tree.js';
import { topLevel } from '../../definition/place.js';
import { visitScalars } from '../../definition/visit-scalars.js';
import type { ArrayChange, OpenRows } from '../../runtime/codec/revision.js';
import { isTelling, pairEqualRows, unpaired } from '../../runtime/codec/rows/by-content.js';
import { keyOf, haveOtherKeys } from '../../runtime/codec/rows/by-key.js';

/** The filled cells of a row that are not its key, each as text that includes its column. */
function restOf(field: ArrayField, row: unknown): string[] {
  const cells: string[] = [];
  visitScalars(field.item, row, topLevel, (column, value) => {
    if (isTelling(value) && !field.keys.includes(column)) cells.push(JSON.stringify([column.name, value]));
  });
  return cells;
}

/**
 * If an object looks like a copy of a row with another key, as `{ ...row, sku }` does, keys say nothing of the rows that
 * have changed. This then gives those rows.
 */
export function findRekeyedRows({ field, before, after }: ArrayChange, open: OpenRows): OpenRows | undefined {
  const equal = pairEqualRows(
    open.stored.map((index) => before[index]),
    open.given.map((index) => after[index]),
  );
  const stored = unpaired(equal, open.stored.length).map((at) => open.stored[at] ?? 0);
  const given = new Set(open.given.filter((_, at) => equal[at] === -1));
  const keys = new Set([...given].map((index) => keyOf(field, after[index])));
  const rests = new Set([...given].map((index) => restOf(field, after[index]).join()));

  function isRekeyed(index: number): boolean {
    const rest = restOf(field, before[index]);
    const isKeyGone = !keys.has(keyOf(field, before[index]));
    if (isKeyGone && rest.length > 0 && rests.has(rest.join())) return true;
    // In the row's own place, less is enough.
    if (!given.has(index) || !haveOtherKeys(field, before[index], after[index])) return false;
    const inPlace = new Set(restOf(field, after[index]));
    return [...inPlace].join() === rest.join() || (isKeyGone && rest.some((cell) => inPlace.has(cell)));
  }
  return stored.some(isRekeyed) ? { stored, given: [...given] } : undefined;
}
