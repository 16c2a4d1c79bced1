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
import { createIssue } from '../../base/issues/issue.js';
import { layoutOf } from '../../runtime/schema/layout-of.js';
import { standardValidator } from '../../runtime/schema/standard-props.js';
import { isObject } from '../../base/values/guards.js';
import { convert, type Conversion } from './convert.js';
import { toFormIssue } from './form-issue.js';
import { gather, type Sent } from './gather.js';

/** What {@link coerce} gives: a validator of forms, whose result is a `TOutput`. */
export interface FormSchema<TOutput> {
  /** Standard Schema, for libraries that take any validator. */
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'mvschema';
    /** Only for inference. It is absent at run time. */
    readonly types?: { readonly input: object; readonly output: TOutput } | undefined;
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
export function coerce<TSchema extends Schema>(schema: TSchema): FormSchema<InferDocumentObject<TSchema>>;
/** Makes a validator for a form that changes a stored record. What the form doesn't send stays out of the patch. */
export function coerce<TSchema extends SchemaSource>(patch: PatchSchema<TSchema>): FormSchema<DocumentPatch<TSchema>>;
export function coerce(schema: Pick<FormSchema<unknown>, 'validate'>): FormSchema<unknown> {
  const given: unknown = schema;
  const isPatch = isObject(given) && '~patchOf' in given;
  const { root } = layoutOf(isPatch ? given['~patchOf'] : given);

  function validate(form: unknown, options?: ValidateOptions): ValidateResult<unknown> {
    let sent: Sent | undefined;
    try {
      sent = gather(root, form);
    } catch {
      // Gathering calls nothing that throws but the value's own getters and traps.
      return { success: false, issues: [createIssue({ code: 'invalid_type', cause: 'throws when it is read' }, [])] };
    }
    if (sent === undefined) return schema.validate(form, options);
    const conversion: Conversion = { isPatch, indexes: new Map() };
    const value = convert(conversion, root, sent);
    const result = schema.validate(value, options);
    if (result.success) return result;
    return { success: false, issues: result.issues.map((issue) => toFormIssue(issue, value, conversion)) };
  }

  return { '~standard': standardValidator(validate), validate };
}
