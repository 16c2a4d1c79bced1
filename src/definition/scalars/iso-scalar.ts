import type { Problem } from '../../base/issues/issue.js';
import { readDigits, readExactDecimal } from './decimal.js';
import type { JsonSchema, Scalar } from './scalar.js';

/**
 * Makes the scalar of a date or time type. Its values are strings that match `pattern`, and spaces around its stored
 * text are ignored. `read` returns `undefined` for text that it can't read.
 *
 * `expected` and `storedForm` finish the messages "must be …" and "is not stored as …".
 */
export function isoScalar(
  pattern: RegExp,
  expected: string,
  storedForm: string,
  read: (text: string) => string | undefined,
  write: (value: string) => string,
): Scalar<string> {
  const invalid: Problem = { code: 'invalid_type', cause: `must be ${expected}` };
  const unreadable: Problem = { code: 'unreadable', cause: `is not stored as ${storedForm}` };
  return {
    empty: null,
    jsonSchema: { type: 'string', ...re2PatternKeywords(pattern.source) },
    read(text) {
      const value = read(text);
      if (value !== undefined) return value;
      const trimmed = text.trim();
      return trimmed === '' ? null : (read(trimmed) ?? unreadable);
    },
    write,
    checkType: (value) => (typeof value === 'string' && pattern.test(value) ? undefined : invalid),
  };
}

/**
 * Reads a stored number of days, seconds or milliseconds, which may have a sign or a fraction. Other text gives `NaN`.
 */
export function readStoredNumber(text: string): number {
  const digits = readDigits(text);
  return digits >= 0 ? digits : readExactDecimal(text, 0);
}

/**
 * Reads a stored count of seconds (`unit` 1000) or milliseconds (`unit` 1), and returns milliseconds. A fraction of a
 * millisecond gives `NaN`: the ISO text can't show it, and rounding would lose data.
 */
export function readMs(text: string, unit: number): number {
  const count = readStoredNumber(text);
  const ms = Math.round(count * unit);
  return ms / unit === count ? ms : NaN;
}

/**
 * Returns the JSON Schema keywords for a pattern. Validators that use the RE2 engine have no lookahead, so the
 * `(?!0000)` that refuses the year 0000 is replaced by a second pattern.
 */
function re2PatternKeywords(source: string): JsonSchema {
  const pattern = source.replace('(?!0000)', '');
  return pattern === source ? { pattern } : { pattern, allOf: [{ pattern: '^0{0,3}[1-9]' }] };
}
