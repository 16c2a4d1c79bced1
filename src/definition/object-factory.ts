import type { Fields } from './field-tree.js';

/** Up to this many keys, an object is cheapest to build by adding properties to `{}`. */
export const maxNarrowKeys = 48;

/**
 * Returns a function that makes a new object, on which the caller will set all of `keys`. V8 copies an ordinary
 * object's properties again and again as it grows, which takes quadratic time, so objects with many keys are made in
 * other ways.
 */
export function objectFactory(keys: readonly string[]): () => Fields {
  if (keys.length <= maxNarrowKeys) return () => ({});
  // V8 makes an object without a prototype a hash table, and it stays one after it is given a prototype.
  if (keys.length >= 128) return () => Object.setPrototypeOf(Object.create(null), Object.prototype) as Fields;
  // Below 128 keys, `JSON.parse` gives an ordinary object at its full size.
  const template = JSON.stringify(Object.fromEntries(keys.map((key) => [key, null])));
  return () => JSON.parse(template) as Fields;
}
