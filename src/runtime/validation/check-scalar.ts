import type { ScalarField } from '../../definition/field-tree.js';
import type { Problem } from '../../base/issues/issue.js';
import { checkText, type RecordFormat } from '../../base/record/record-format.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';

export const required: Problem = { code: 'required', cause: 'is required' };

/** The rules that a value can break although it is of its type. Reading and writing both use them. */
export function checkRules(field: ScalarField, value: ScalarValue | null): Problem | undefined {
  if (value === null && field.required) return required;
  // A boolean has no empty form, and is stored as false.
  if (value === null) return field.scalar.empty === false ? field.scalar.checkRules?.(false) : undefined;
  if (value === '' && field.required && field.scalar.empty !== '') return required;
  return field.scalar.checkRules?.(value);
}

/** What keeps a value from being stored in `format` at all. */
export function checkStorable(field: ScalarField, value: unknown, format: RecordFormat): Problem | undefined {
  if (value === null) return undefined;
  if (field.isStoredText && typeof value === 'string') return checkText(format, value);
  const problem = field.scalar.checkType(value);
  // An empty string is missing before it is malformed.
  return problem && value === '' && field.required && field.scalar.jsonSchema.type === 'string' ? required : problem;
}

/** Every rule for a value that is about to be stored in `format`. */
export function checkScalar(field: ScalarField, value: unknown, format: RecordFormat): Problem | undefined {
  return checkStorable(field, value, format) ?? checkRules(field, value as ScalarValue | null);
}

export type ScalarCheck = typeof checkScalar;
