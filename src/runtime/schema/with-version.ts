import type { Layout } from '../../definition/compile-definition.js';
import { compileUnstoredText } from '../../definition/compile-scalar.js';
import type { ObjectField } from '../../definition/field-tree.js';

/** The layout that `partial({ version: true })` checks a body against: the schema's, with `_id` and `__v` as fields. */
export function withVersion(layout: Layout): Layout {
  const identity = ['_id', '__v'].map((key) => compileUnstoredText([key], true));
  return { ...layout, root: { ...layout.root, children: [...identity, ...layout.root.children] } };
}

/** Whether an object came from {@link withVersion}. No schema has a top-level field named `__v` of its own. */
export const needsVersion = ({ children, trail }: ObjectField): boolean =>
  trail.length === 0 && children[1]?.key === '__v';
