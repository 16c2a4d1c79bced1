import type { CompiledSchema } from '../../definition/compile-definition.js';
import { compileUnstoredField } from '../../definition/compile-scalar.js';
import type { ObjectField } from '../../definition/field-tree.js';

/** The layout that `partial({ version: true })` checks a body against: the schema's, with `_id` and `__v` as fields. */
export function withIdAndVersionFields(layout: CompiledSchema): CompiledSchema {
  const identity = ['_id', '__v'].map((key) => compileUnstoredField([key], true));
  return { ...layout, root: { ...layout.root, children: [...identity, ...layout.root.children] } };
}

/**
 * Whether this is the root object of a layout from {@link withIdAndVersionFields}, so that a value must have `__v`. Looking for
 * that key is enough, because a definition may not have a top-level field named `__v`.
 */
export const needsVersion = ({ children, trail }: ObjectField): boolean =>
  trail.length === 0 && children[1]?.key === '__v';
