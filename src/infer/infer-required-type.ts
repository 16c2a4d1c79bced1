export interface RequiredScalar {
  readonly required: true;
}

/**
 * `TValue` if the definition has `required: true`, else `TValue | null`.
 *
 * @example
 * ```ts
 * import type { InferRequiredType } from 'mvschema';
 *
 * type Sure = InferRequiredType<{ required: true }, number>; // => number
 * type Unsure = InferRequiredType<{ required: boolean }, number>; // => number | null
 * ```
 */
export type InferRequiredType<TDefinition, TValue> = TDefinition extends RequiredScalar ? TValue : TValue | null;
