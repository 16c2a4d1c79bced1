import { maxPosition } from '../record/limits.js';
import type { StoredType } from './conversion.js';

/** How deep an attribute goes: one value, values, or values of subvalues. */
export type Depth = 0 | 1 | 2;

/** A dictionary item, or an equate, that a schema will mention. */
export interface Named {
  /** The id of the dictionary item. */
  readonly id: string;
  readonly heading: string;
  readonly stored: StoredType;
}

/** One attribute, once its synonyms have been collapsed. */
export interface Column extends Named {
  readonly attribute: number;
  readonly depth: Depth;
  readonly pointOverrides: boolean;
  /** The name of its association, which it is in only if `depth` is above 0. */
  readonly association: string | undefined;
}

/** What has been learnt of a file, before anything is named. */
export interface Plan {
  /** In attribute order. */
  readonly columns: readonly Column[];
  readonly virtuals: readonly Named[];
  readonly notes: readonly string[];
}

/** No real name, code or statement is near this long, and patterns are not safe on text of any length. */
export const longestText = 100_000;

/** Why an attribute number is not that of a field, if it isn't. */
export function whyNotStored(attribute: number): string | undefined {
  if (attribute === 0) return 'it is the record id, which is _id';
  if (attribute === 9998 || attribute === 9999) return `attribute ${attribute} is not stored`;
  return attribute > maxPosition ? `its attribute number is over ${maxPosition}` : undefined;
}

export function groupBy<TItem, TKey>(
  items: Iterable<TItem>,
  keyOf: (item: TItem) => TKey,
): Map<TKey, [TItem, ...TItem[]]> {
  const groups = new Map<TKey, [TItem, ...TItem[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
