import { tagOf } from './data.js';

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return tagOf(value) === 'Object';
}

export function isRegExp(value: unknown): value is RegExp {
  return tagOf(value) === 'RegExp';
}

export function isName(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && Number(value) >= 0;
}

/** Unlike `every`, `findIndex` sees the holes of a sparse array. */
export function isStringList(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.findIndex((item) => typeof item !== 'string') < 0;
}

export function hasOnlyKeys(value: object, ...keys: string[]): boolean {
  return Object.keys(value).every((key) => keys.includes(key));
}

/** A test of `pattern` that keeps no state between calls, whatever its flags. */
export function matcherOf(pattern: RegExp): (text: string) => boolean {
  const own = new RegExp(pattern);
  return (text) => {
    own.lastIndex = 0;
    return own.test(text);
  };
}

/** Text as a pattern that matches only it, in a class too. */
export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
