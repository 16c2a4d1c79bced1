import type { Problem } from '../../base/issues/issue.js';

/**
 * Whether the option `enum` is an array of one or more values of `type`. It uses `findIndex` because `every` skips the
 * holes of a sparse array.
 */
export function isValidEnumOption(type: 'string' | 'number', list: unknown): boolean {
  return Array.isArray(list) && list.length > 0 && list.findIndex((member) => typeof member !== type) < 0;
}

/**
 * Returns a function that checks that a value is in `list`. A number is not rounded first, so 1.001 does not pass for
 * 1: `validate` returns the value as it was given, and its type says that it is one of the members.
 */
export function enumChecker<TValue>(list: readonly TValue[]): (value: TValue) => Problem | undefined {
  const members = new Set(list);
  const shown = 12;
  const listed = JSON.stringify(list.slice(0, shown)).slice(1, -1) + (list.length > shown ? ',…' : '');
  const notInEnum: Problem = { code: 'not_in_enum', cause: `must be one of ${listed}` };
  return (value) => (members.has(value) ? undefined : notInEnum);
}
