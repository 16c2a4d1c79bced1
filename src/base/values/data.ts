// Users' values are read by property, so a class instance with getters is as good as a plain object.

/**
 * Returns a value's built-in tag, such as `'Map'` from `[object Map]`. Unlike `instanceof`, this works for values from
 * another realm, such as a Jest sandbox.
 */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/**
 * Whether a value is an object that keeps its data in properties. A promise, a `Map`, a `Date` or a `FormData` does
 * not, and would otherwise pass for a record with nothing in it.
 */
export function isDataObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null || isPromise(value)) return false;
  return Object.getPrototypeOf(value) === Object.prototype || !isBuiltInOrCollection(value);
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

/** Whether an object is a built-in, such as a `Map`, a `Date` or an array, or behaves like a collection or a stream. */
function isBuiltInOrCollection(value: object): boolean {
  const tag = tagOf(value);
  if (tag !== 'Object' && tag in globalThis) return true;
  // These have no global of their name: iterators, streams, and libraries' own maps and lists.
  const isIterable = Symbol.iterator in value || Symbol.asyncIterator in value;
  return isIterable && ['get', 'has', 'next', 'pipe'].some((name) => typeof Reflect.get(value, name) === 'function');
}

/**
 * Reads a property, but ignores an inherited method. Otherwise `{}` would seem to give a value for a field that is
 * named `valueOf` or `constructor`.
 */
export function readDataProperty(object: Record<string, unknown>, key: string): unknown {
  const value = object[key];
  return typeof value === 'function' && !Object.hasOwn(object, key) ? undefined : value;
}

/** Returns the keys that `Object.keys` misses: a class's getters, and whatever a prototype holds besides methods. */
export function inheritedKeys(object: object): string[] {
  const keys = new Set<string>();
  for (let owner = Reflect.getPrototypeOf(object); owner !== null; owner = Reflect.getPrototypeOf(owner)) {
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value !== 'function' && key !== '__proto__' && !Object.hasOwn(object, key)) keys.add(key);
    }
  }
  return [...keys];
}
