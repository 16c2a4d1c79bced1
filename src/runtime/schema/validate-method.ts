import { checkOptionNames } from '../../base/issues/check-options.js';
import { refuse } from '../../base/issues/errors.js';
import { addIssue, createIssue } from '../../base/issues/issue.js';
import type { Delimiters } from '../../base/record/delimiters.js';
import { textFormat, type RecordFormat } from '../../base/record/record-format.js';
import { isDataObject } from '../../base/values/data.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { Fields } from '../../definition/field-tree.js';
import { encodeValidRecord } from '../codec/encode.js';
import { checkId } from '../validation/check-id.js';
import { checkScalar, required } from '../validation/check-scalar.js';
import { checkAndCopyPatch } from '../validation/check-value.js';
import { startValidation } from '../validation/copy-value.js';
import { validateAsNewRecord } from '../validation/validate-value.js';
import type { ValueKind } from './json-schema.js';
import type { ValidateOptions, ValidateResult } from './method-options.js';
import { needsVersion } from './with-version.js';

// Reads and writes accept the same option names, so that one options object can be passed to both `decode` and
// `encode`.
const optionNames = ['id', 'base', 'clear', 'changesOnly', 'delimiters', 'encoding'];

/** Throws if the options of a schema's method have an unknown name. */
export function checkMethodOptions(options: unknown): void {
  if (options !== undefined) checkOptionNames(options, optionNames);
}

/** Returns the record format for a call: the schema's own, unless the call gives other delimiters. */
export function formatOf(layout: CompiledSchema, delimiters: Delimiters | undefined): RecordFormat {
  return delimiters === undefined ? layout.format : textFormat(delimiters);
}

/** Does the work of `schema.validate` and of `schema.partial().validate`. `kind` says which of them was called. */
export function validate(
  layout: CompiledSchema,
  kind: ValueKind,
  data: unknown,
  options: ValidateOptions | undefined,
): ValidateResult<Fields> {
  checkMethodOptions(options);
  if (options !== undefined && Reflect.get(options, 'base') !== undefined)
    refuse(
      "Option 'base' is not for validate, which sees only the value. Check a patch with partial(), and give base to encode.",
    );
  const format = formatOf(layout, options?.delimiters);
  const issues = checkId(options?.id, layout, format);
  const value =
    kind === 'record'
      ? validateAsNewRecord(layout, data, format, issues, encodeValidRecord)
      : checkAndCopyPatch(
          startValidation(layout, format, checkScalar),
          layout.root,
          data,
          kind === 'strictPatch',
          issues,
        );
  layout.rowIds?.check(layout.root, value ?? data, issues);
  if (needsVersion(layout.root) && isDataObject(data) && !('__v' in (value ?? data)))
    addIssue(issues, createIssue(required, ['__v']));
  return value === undefined || issues.length > 0 ? { success: false, issues } : { success: true, value };
}
