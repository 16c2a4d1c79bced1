import { pipe, rawTransform, unknown, type GenericSchema, type UnknownPathItem } from 'valibot';
import type { DocumentData, InferDocumentObject, Schema } from 'mvschema';

/**
 * Makes a valibot schema that accepts and returns what `schema.validate` does. Its issues have
 * the same messages and paths, and no `input`, which could hold an encrypted field's plaintext.
 *
 * @example
 * ```ts
 * import * as v from 'valibot';
 * import { Schema } from 'mvschema';
 * import { toValibot } from 'mvschema/valibot';
 *
 * const people = v.array(toValibot(new Schema({ name: { type: 'string', path: 1 } })));
 * v.parse(people, [{}]); // => [{ name: null }]
 * ```
 */
export function toValibot<TSchema extends Schema>(
  schema: TSchema,
): GenericSchema<DocumentData<TSchema>, InferDocumentObject<TSchema>> {
  const validate = rawTransform<unknown, InferDocumentObject<TSchema>>(({ dataset, addIssue, NEVER }) => {
    const result = schema.validate(dataset.value);
    if (result.success) return result.value;
    for (const { message, path } of result.issues) {
      const [first, ...rest] = path.map((key): UnknownPathItem => ({
        type: 'unknown',
        origin: 'value',
        input: undefined,
        key,
        value: undefined,
      }));
      addIssue({ message, input: undefined, ...(first && { path: [first, ...rest] }) });
    }
    return NEVER;
  });
  return pipe(unknown(), validate) as GenericSchema<DocumentData<TSchema>, InferDocumentObject<TSchema>>;
}
