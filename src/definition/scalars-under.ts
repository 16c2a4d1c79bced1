import { refuse } from '../base/issues/errors.js';
import { isStringList } from '../base/values/guards.js';
import type { Layout } from './compile-definition.js';
import type { ScalarField } from './field-tree.js';

/** The scalars at or below some dotted paths. */
export function scalarsUnder({ scalars }: Layout, paths: readonly string[]): ScalarField[] {
  if (!isStringList(paths)) refuse('The paths must be an array of dotted field names.');
  const found: ScalarField[] = [];
  for (const path of paths) {
    const count = found.length;
    for (const field of scalars) if (field.name === path || field.name.startsWith(`${path}.`)) found.push(field);
    if (found.length === count) refuse(`Field '${path}' is not in this schema.`);
  }
  return found;
}
