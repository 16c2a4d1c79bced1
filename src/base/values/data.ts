// Users' values are read by property, so a class instance with getters is as good as a plain object.

/** The name in `[object Map]`. Unlike `instanceof`, it holds for values from another realm, such as a Jest sandbox. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/**
 * Whether an object keeps its data in properties. A promise, a `Map`, a `Date` or a `FormData` does not,
 * and would otherwise pass for a record with nothing in it.
 */
export function isData(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null || isPromise(value)) return false;
  return Object.getPrototypeOf(value) === Object.prototype || !isContainer(value);
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

function isContainer(value: object): boolean {
  const tag = tagOf(value);
  if (tag !== 'Object' && tag in globalThis) return true;
  // Iterators and streams, and libraries' own maps and lists.
  const isIterable = Symbol.iterator in value || Symbol.asyncIterator in value;
  return isIterable && ['get', 'has', 'next', 'pipe'].some((name) => typeof Reflect.get(value, name) === 'function');
}

/** Reads a property, but doesn't take what every object inherits for a field named `valueOf` or `constructor`. */
export function propertyOf(object: Record<string, unknown>, key: string): unknown {
  const value = object[key];
  return typeof value === 'function' && !Object.hasOwn(object, key) ? undefined : value;
}

/** The properties that `Object.keys` misses: a class's getters, and what a prototype holds besides methods. */
export function inheritedKeys(object: object): string[] {
  const keys = new Set<string>();
  for (let owner = Reflect.getPrototypeOf(object); owner !== null; owner = Reflect.getPrototypeOf(owner)) {
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value !== 'function' && key !== '__proto__' && !Object.hasOwn(object, key)) keys.add(key);
    }
  }
  return [...keys];
}

/** The object behind one of Vue's reactive proxies, and any other value as it is. */
export function behindProxy(value: unknown): unknown {
  const raw = (value as { __v_raw?: unknown } | null | undefined)?.__v_raw;
  return raw === undefined || raw === value ? value : behindProxy(raw);
}
