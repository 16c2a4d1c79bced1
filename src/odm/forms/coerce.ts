import type {
  DocumentPatch,
  InferDocumentObject,
  Issue,
  PatchSchema,
  Schema,
  SchemaSource,
  ValidateOptions,
  ValidateResult,
} from 'mvschema';
import { createIssue, withIssuePath } from '../../base/issues/issue.js';
import { isObject } from '../../base/values/guards.js';
import { compiledSchemaOf } from '../../runtime/schema/layout-of.js';
import { standardValidator } from '../../runtime/schema/standard-props.js';
import { withIdAndVersionFields } from '../../runtime/schema/with-version.js';
import { withRowIdFields } from '../edits/id-fields.js';
import { convertSent, type FormConversion } from './convert.js';
import type { FormValues } from './form-values.js';
import { groupInputsByField } from './gather.js';
import { isRefusal } from './refusal.js';

/** What {@link coerce} gives: a validator of forms, whose result is a `TOutput`. */
export interface FormSchema<TOutput, TValues = object> {
  /** Standard Schema, for libraries that take any validator. */
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'mvschema';
    /** Only for inference. It is absent at run time. */
    readonly types?: { readonly input: TValues | object; readonly output: TOutput } | undefined;
    readonly validate: (
      form: unknown,
    ) => { readonly value: TOutput; readonly issues?: undefined } | { readonly issues: readonly Issue[] };
  };
  /** Converts a `FormData`, a `URLSearchParams` or an object, and checks the result. Issues have the form's own indexes. */
  validate(form: unknown, options?: ValidateOptions): ValidateResult<TOutput>;
}

/**
 * Makes a validator for what a form sends. It converts text to each field's type, and then calls the schema's
 * `validate`. What could mean two things, such as `'1,000'` or `'05/06/2022'`, is an issue.
 *
 * @example
 * ```ts
 * import { Schema } from 'mvschema';
 * import { coerce } from 'mvschema/forms';
 *
 * const visit = new Schema({ at: { type: 'ISOTime', path: 1 }, lines: [{ qty: { type: 'number', path: 2 } }] });
 * coerce(visit).validate(new URLSearchParams('at=12:30&lines.0.qty=5'));
 * // => { success: true, value: { at: '12:30:00.000', lines: [{ qty: 5 }] } }
 * ```
 */
export function coerce<TSchema extends Schema>(
  schema: TSchema,
): FormSchema<InferDocumentObject<TSchema>, FormValues<TSchema>>;
/** Makes a validator for a form that changes a stored record, and that sends its `__v`. */
export function coerce<TSchema extends SchemaSource, TPatch extends { __v: string }>(
  patch: PatchSchema<TSchema, TPatch>,
): FormSchema<TPatch, FormValues<TSchema> & { _id?: string | undefined; __v?: string | undefined }>;
/** Makes a validator for a form that changes a stored record. What the form doesn't send stays out of the patch. */
export function coerce<TSchema extends SchemaSource>(
  patch: PatchSchema<TSchema>,
): FormSchema<DocumentPatch<TSchema>, FormValues<TSchema>>;
export function coerce(schema: Pick<FormSchema<unknown>, 'validate'>): FormSchema<unknown> {
  const given: unknown = schema;
  const isPatch = isObject(given) && '~patchOf' in given;
  const layout = compiledSchemaOf(isPatch ? given['~patchOf'] : given);
  const root = withRowIdFields(
    (isPatch && given['~hasVersion'] === true ? withIdAndVersionFields(layout) : layout).root,
  );

  function validate(form: unknown, options?: ValidateOptions): ValidateResult<unknown> {
    const sent = groupInputsByField(root, form, false);
    if (sent && 'code' in sent) return { success: false, issues: [sent] };
    if (sent === undefined) return schema.validate(form, options);
    const conversion: FormConversion = { isPatch, indexes: new Map() };
    const value = convertSent(conversion, root, sent);
    const result = schema.validate(value, options);
    if (result.success) return result;
    return { success: false, issues: result.issues.map((issue) => toFormIssue(issue, value, conversion)) };
  }

  return { '~standard': standardValidator(validate), validate };
}

/**
 * Restates an issue of the converted `value` for the form. Its path gets the form's own indexes, which differ once
 * blank rows are dropped. If the value at that path is a `Refusal`, the issue gets the refusal's reason.
 */
function toFormIssue(issue: Issue, value: unknown, { indexes }: FormConversion): Issue {
  let found = value;
  const path = issue.path.map((key) => {
    const index = indexes.get(found)?.[Number(key)];
    found = Reflect.get(Object(found), key);
    return index ?? key;
  });
  return isRefusal(found) ? createIssue(found(), path, issue.position) : withIssuePath(issue, path);
}
