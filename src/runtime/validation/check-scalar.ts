import type { ScalarField } from '../../definition/field-tree.js';
import type { Problem } from '../../base/issues/issue.js';
import { checkStorableText, type RecordFormat } from '../../base/record/record-format.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';

export const required: Problem = { code: 'required', cause: 'is required' };

/**
 * Returns the rule that a value of the right type breaks, such as `required` or `max`. Reads and writes both check
 * these.
 */
export function checkRules(field: ScalarField, value: ScalarValue | null): Problem | undefined {
  if (value === null && field.required) return required;
  // A boolean has no empty form, and is stored as false.
  if (value === null) return field.scalar.empty === false ? field.scalar.checkRules?.(false) : undefined;
  if (value === '' && field.required && field.scalar.empty !== '') return required;
  return field.scalar.checkRules?.(value);
}

/**
 * Returns the problem that keeps a value from being stored in `format` at all, such as a wrong type or a mark in text.
 */
export function checkStorable(field: ScalarField, value: unknown, format: RecordFormat): Problem | undefined {
  if (value === null) return undefined;
  if (field.isStoredText && typeof value === 'string') return checkStorableText(format, value);
  const problem = field.scalar.checkType(value);
  // For a required date or time, `''` is reported as missing, and not as malformed.
  return problem && value === '' && field.required && field.scalar.jsonSchema.type === 'string' ? required : problem;
}

/**
 * Returns the first problem of a value that is about to be stored: it can't be stored in `format`, or it breaks a rule.
 */
export function checkScalar(field: ScalarField, value: unknown, format: RecordFormat): Problem | undefined {
  return checkStorable(field, value, format) ?? checkRules(field, value as ScalarValue | null);
}

export type ScalarCheck = typeof checkScalar;
