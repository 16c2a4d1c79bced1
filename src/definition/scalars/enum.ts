import type { Problem } from '../../base/issues/issue.js';

/** Whether the option `enum` is a list of one or more values of a type. Unlike `every`, `findIndex` sees the holes of a sparse array. */
export function isEnumOf(type: 'string' | 'number', list: unknown): boolean {
  return Array.isArray(list) && list.length > 0 && list.findIndex((member) => typeof member !== type) < 0;
}

/**
 * Makes the check that a value is a member of an enum. It takes the value as it is given, and not rounded:
 * `validate` gives that value back, with the type of the members.
 */
export function enumCheck<TValue>(list: readonly TValue[]): (value: TValue) => Problem | undefined {
  const members = new Set(list);
  const shown = 12;
  const listed = JSON.stringify(list.slice(0, shown)).slice(1, -1) + (list.length > shown ? ',…' : '');
  const notInEnum: Problem = { code: 'not_in_enum', cause: `must be one of ${listed}` };
  return (value) => (members.has(value) ? undefined : notInEnum);
}
