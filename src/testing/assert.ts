import type { IsEqual } from 'type-fest';

/**
 * `true` if two types are identical, and otherwise an object type that shows both. It tells apart
 * `any`, `unknown`, `never`, optional and `readonly`, at any depth.
 *
 * @example
 * ```ts
 * import { Schema, type InferDocumentObject } from 'mvschema';
 * import type { Assert } from 'mvschema/testing';
 *
 * const schema = new Schema({ name: { type: 'string', path: 1 } });
 * true satisfies Assert<InferDocumentObject<typeof schema>, { name: string | null }>;
 * ```
 */
export type Assert<TActual, TExpected> =
  IsEqual<TActual, TExpected> extends true
    ? true
    : { error: 'The types are not identical.'; expected: TExpected; actual: TActual };
