import { compileDefinition, type CompiledSchema } from '../../definition/compile-definition.js';
import { isSchema, type Source } from '../../definition/source.js';
import { refuse } from '../../base/issues/errors.js';

// The compiled form of each source. It is not kept in a private field of the schema, because such a field can't be read
// through a proxy of the schema, or by another copy of this package.
const layouts = /* @__PURE__ */ new WeakMap<Source, CompiledSchema>();

/** Returns the compiled form of a source (a schema's definition and options). Each source is compiled only once. */
export function compileOnce(source: Source): CompiledSchema {
  let layout = layouts.get(source);
  if (layout === undefined) {
    layout = compileDefinition(source);
    layouts.set(source, layout);
  }
  return layout;
}

/** Returns the source of a user's schema. Throws `InvalidParameterError` if the argument is not a schema. */
export function sourceOf(schema: unknown): Source {
  if (!isSchema(schema)) refuse('The schema must be made with new Schema(definition).');
  return schema['~mvschema'];
}

/** Returns the compiled form of a user's schema. Throws `InvalidParameterError` if the argument is not a schema. */
export function compiledSchemaOf(schema: unknown): CompiledSchema {
  return compileOnce(sourceOf(schema));
}
