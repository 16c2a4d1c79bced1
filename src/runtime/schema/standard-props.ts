import type { Issue } from '../../base/issues/issue.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { JsonSchema } from '../../definition/scalars/scalar.js';
import { toJsonSchema, type ValueKind } from './json-schema.js';
import type { ValidateResult } from './method-options.js';

// `StandardProps` is narrower than the interfaces of @standard-schema/spec, and the type tests check that it is
// assignable to them. Its members use no private interface of ours, so that
// `export const { jsonSchema } = order['~standard']` can emit declarations.

/** Standard Schema and Standard JSON Schema, version 1. */
export type StandardProps<TInput, TOutput> = {
  readonly version: 1;
  readonly vendor: 'mvschema';
  /** Only for inference. It is absent at run time. */
  readonly types?: { readonly input: TInput; readonly output: TOutput } | undefined;
  readonly validate: (
    value: unknown,
  ) => { readonly value: TOutput; readonly issues?: undefined } | { readonly issues: readonly Issue[] };
  /** `target` is `'draft-2020-12'`, `'draft-07'` or `'openapi-3.0'`. `libraryOptions` takes `regex: 're2'` and `formats: false`. */
  readonly jsonSchema: Readonly<
    Record<
      'input' | 'output',
      (options: {
        readonly target: string;
        readonly libraryOptions?: Readonly<Record<string, unknown>> | undefined;
      }) => JsonSchema
    >
  >;
};

type Validate = (value: unknown) => ValidateResult<unknown>;

/** Wraps one of our `validate` methods as a Standard Schema validator, without the JSON Schema part. */
export function standardValidator(validate: Validate): Omit<StandardProps<never, unknown>, 'types' | 'jsonSchema'> {
  return {
    version: 1,
    vendor: 'mvschema',
    validate(value) {
      const result = validate(value);
      return result.success ? { value: result.value } : { issues: result.issues };
    },
  };
}

/** Returns the `~standard` property of a schema or of its `partial()`: the validator and the JSON Schema converters. */
export function standardProps(
  { root, format }: CompiledSchema,
  kind: ValueKind,
  validate: Validate,
): StandardProps<unknown, unknown> {
  return {
    ...standardValidator(validate),
    jsonSchema: {
      input: (options) => toJsonSchema(root, format, { ...options, side: 'input', kind }),
      output: (options) => toJsonSchema(root, format, { ...options, side: 'output', kind }),
    },
  };
}
