import { compileDefinition, type Layout } from '../../definition/compile-definition.js';
import { isSchema, type Source } from '../../definition/source.js';
import { refuse } from '../../base/issues/errors.js';

// Not a private member of the schema, which neither a proxy of it nor another copy of this package could read.
const layouts = /* @__PURE__ */ new WeakMap<Source, Layout>();

/** The compiled form of a source, made on first use. */
export function compiled(source: Source): Layout {
  let layout = layouts.get(source);
  if (layout === undefined) layouts.set(source, (layout = compileDefinition(source)));
  return layout;
}

/** The source of what a user gave for a schema. */
export function sourceOf(schema: unknown): Source {
  if (!isSchema(schema)) refuse('The schema must be made with new Schema(definition).');
  return schema['~mvschema'];
}

/** The compiled form of what a user gave for a schema. */
export function layoutOf(schema: unknown): Layout {
  return compiled(sourceOf(schema));
}
