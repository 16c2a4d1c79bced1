import type { InferUnvalidatedObject, SchemaSource } from 'mvschema';

type Entered<TValue> = TValue extends readonly (infer TItem)[]
  ? Entered<TItem>[]
  : TValue extends object
    ? { [TKey in keyof TValue]?: Entered<TValue[TKey]> | undefined }
    : TValue | string;

/**
 * A form as nested values, as React Hook Form holds it: any field may be missing, or still be text.
 *
 * @example
 * ```ts
 * import { Schema } from 'mvschema';
 * import type { FormValues } from 'mvschema/forms';
 *
 * const schema = new Schema({ qty: { type: 'number', path: 1 } });
 * type Result = FormValues<typeof schema>; // => { qty?: number | string | null | undefined }
 * ```
 */
export type FormValues<TSchema extends SchemaSource> = Entered<InferUnvalidatedObject<TSchema>>;
