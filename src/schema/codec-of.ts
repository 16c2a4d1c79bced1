import type { Codec } from '../codec/encode.js';
import { compileDefinition, isSchema } from '../definition/compile-definition.js';
import { refuse } from '../issues/errors.js';
import { compileValidator } from '../validation/compile-validator.js';

const codecs = /* @__PURE__ */ new WeakMap<object, Codec>();

/** The compiled form of a schema. One made by another copy of this package is compiled here on first use. */
export function codecOf(schema: unknown): Codec {
  if (!isSchema(schema)) refuse('The schema must be made with new Schema(definition).');
  const source = schema['~mvschema'];
  let codec = codecs.get(source);
  if (codec === undefined) {
    const layout = compileDefinition(source.definition, source.options);
    codec = { ...layout, validator: compileValidator(layout) };
    codecs.set(source, codec);
  }
  return codec;
}
