import { tagOf } from './data.js';

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return tagOf(value) === 'Object';
}

export function isRegExp(value: unknown): value is RegExp {
  return tagOf(value) === 'RegExp';
}

/** Whether a value is a string that is not empty. */
export function isNonEmptyString(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

/** Whether a value is a whole number from 0 up. */
export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && Number(value) >= 0;
}

/** Whether a value is an array of strings. It uses `findIndex` because `every` skips the holes of a sparse array. */
export function isStringList(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.findIndex((item) => typeof item !== 'string') < 0;
}

export function hasOnlyKeys(value: object, ...keys: string[]): boolean {
  return Object.keys(value).every((key) => keys.includes(key));
}

/**
 * Returns a function that tests text against `pattern`. Unlike `pattern.test`, the function is not affected by earlier
 * calls when the pattern has the `g` or `y` flag.
 */
export function matcherOf(pattern: RegExp): (text: string) => boolean {
  const own = new RegExp(pattern);
  return (text) => {
    own.lastIndex = 0;
    return own.test(text);
  };
}

/** Escapes the characters that are special in a regular expression, so that the text is matched literally. */
export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
