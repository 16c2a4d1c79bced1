import type { Issue, Schema, ValidateOptions, ValidateResult } from 'mvschema';
import { addIssue, withIssuePath } from '../../base/issues/issue.js';
import type { JsonSchema } from '../../definition/scalars/scalar.js';
import type { JsonSchemaOptions } from '../../runtime/schema/json-schema.js';
import { compiledSchemaOf } from '../../runtime/schema/layout-of.js';
import { standardValidator } from '../../runtime/schema/standard-props.js';
import { checkMethodOptions, formatOf } from '../../runtime/schema/validate-method.js';
import { checkUnknownAndMissingKeys } from '../../runtime/validation/check-keys.js';
import { checkScalar, checkStorable } from '../../runtime/validation/check-scalar.js';
import { catchGetterErrors, addIssuesIfRunFailed } from '../../runtime/validation/check-value.js';
import { copyValue, startValidation, type ValidationRun } from '../../runtime/validation/copy-value.js';
import { withRowIdFields } from '../edits/id-fields.js';
import type { JsonPatch } from './json-patch-type.js';
import { parseOperations, checkOperationValue, afterLast, type Pointer } from './operations.js';
import { patchJsonSchema } from './patch-json-schema.js';

/** What {@link jsonPatch} gives: a validator whose result is a `TPatch`. */
export interface JsonPatchSchema<TPatch> {
  /** Standard Schema and Standard JSON Schema, for libraries that take any validator. */
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'mvschema';
    /** Only for inference. It is absent at run time. */
    readonly types?: { readonly input: TPatch; readonly output: TPatch } | undefined;
    readonly validate: (
      patch: unknown,
    ) => { readonly value: TPatch; readonly issues?: undefined } | { readonly issues: readonly Issue[] };
    readonly jsonSchema: Schema['~standard']['jsonSchema'];
  };
  /** Checks each operation's paths and value. On success, the result holds a copy of the patch. */
  validate(patch: unknown, options?: Pick<ValidateOptions, 'delimiters'>): ValidateResult<TPatch>;
}

/**
 * Checks the value of a `test` operation, and returns a copy. The value must have the right type and all its keys.
 * Rules such as `min` are not checked, since the stored value that it is compared with may break them.
 */
function checkTestValue(run: ValidationRun, { field, place }: Pointer, value: unknown, issues: Issue[]): unknown {
  return catchGetterErrors(() => {
    checkUnknownAndMissingKeys(field, value, place, () => true, issues);
    if (issues.length > 0) return undefined;
    const copy = copyValue(run, field, value);
    addIssuesIfRunFailed(run, [[field, copy]], place, issues);
    return copy;
  }, issues);
}

/**
 * Makes a validator of JSON Patches, such as for the body of an HTTP request. It checks what can be known without the
 * record: that each path names a field, and that each value is valid for its field.
 *
 * @example
 * ```ts
 * import { Schema } from 'mvschema';
 * import { jsonPatch } from 'mvschema/patch';
 *
 * const order = new Schema({ lines: [{ qty: { type: 'number', path: 1, min: 1 } }] });
 * jsonPatch(order).validate([{ op: 'replace', path: '/lines/2/qty', value: 0 }]).issues?.[0]?.message;
 * // => "Field 'lines.2.qty' must be at least 1 (found 0)."
 * ```
 */
export function jsonPatch<TSchema extends Schema>(schema: TSchema): JsonPatchSchema<JsonPatch<TSchema>> {
  const plain = compiledSchemaOf(schema);
  const layout = { ...plain, root: withRowIdFields(plain.root) };

  function validate(patch: unknown, options?: ValidateOptions): ValidateResult<unknown> {
    checkMethodOptions(options);
    const format = formatOf(layout, options?.delimiters);
    const writes = startValidation(layout, format, checkScalar);
    const tests = startValidation(layout, format, checkStorable);
    const issues: Issue[] = [];
    const operations = parseOperations(layout.root, patch, issues);
    const value = (issues.length > 0 ? [] : operations).map((operation) => {
      const { op, path } = operation;
      if ('from' in operation) return { op, from: operation.from.text, path: path.text };
      if (!('value' in operation)) return { op, path: path.text };
      const own: Issue[] = [];
      const copy =
        op === 'test'
          ? checkTestValue(tests, path, operation.value, own)
          : checkOperationValue(writes, path.field, path.place, operation.value, own);
      // Clear the failure, so that it does not affect the check of the next operation's value.
      writes.failed = undefined;
      tests.failed = undefined;
      for (const issue of own) addIssue(issues, path.indexes.at(-1) === afterLast ? withDashIndex(issue, path) : issue);
      return { op, path: path.text, value: copy };
    });
    return issues.length === 0 ? { success: true, value } : { success: false, issues };
  }

  const describe = (options: JsonSchemaOptions): JsonSchema => patchJsonSchema(layout, options);
  const made = {
    '~standard': { ...standardValidator(validate), jsonSchema: { input: describe, output: describe } },
    validate,
  };
  return made as JsonPatchSchema<never>;
}

/**
 * Puts `-` in place of the row index in an issue's path, as in `lines.-.qty`. Without the record, the index of an
 * appended row is unknown.
 */
function withDashIndex({ code, category, message, path }: Issue, { field }: Pointer): Issue {
  return withIssuePath({ code, category, message, path }, path.with(field.trail.length - 1, '-'));
}
