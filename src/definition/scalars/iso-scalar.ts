import type { Problem } from '../../base/issues/issue.js';
import { readDigits, readExactly } from './decimal.js';
import type { JsonSchema, Scalar } from './scalar.js';

/** What the date and time types have in common: a pattern in JavaScript, and a stored form that ignores spaces. */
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
    jsonSchema: { type: 'string', ...withoutLookahead(pattern.source) },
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

/** Reads a stored count, or gives `NaN`. */
export function readCount(text: string): number {
  const digits = readDigits(text);
  return digits >= 0 ? digits : readExactly(text, 0);
}

/** Reads a stored count of `unit` milliseconds. A fraction finer than one has no ISO form here, and is `NaN`, not rounded away. */
export function readMs(text: string, unit: number): number {
  const count = readCount(text);
  const ms = Math.round(count * unit);
  return ms / unit === count ? ms : NaN;
}

/** RE2 has no lookahead, so JSON Schema refuses the year 0000 in another way. */
function withoutLookahead(source: string): JsonSchema {
  const pattern = source.replace('(?!0000)', '');
  return pattern === source ? { pattern } : { pattern, allOf: [{ pattern: '^0{0,3}[1-9]' }] };
}
