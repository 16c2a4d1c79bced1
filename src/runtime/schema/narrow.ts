import { refuse } from '../../base/issues/errors.js';
import { fieldEntriesOf, scalarsUnder } from '../../definition/compile-definition.js';
import { dottedNameOf } from '../../definition/compile-scalar.js';
import { scalarsOf, type Field } from '../../definition/field-tree.js';
import { isSchema, toHiddenColumn, type Source } from '../../definition/source.js';
import { compileOnce } from './layout-of.js';

/**
 * Returns the `Source` (definition, options and hidden columns) of a schema with fewer fields, for `pick`, `omit` or a
 * query's projection. The scalars that are left out become hidden columns, which a write keeps. `toSchema` makes a new
 * schema for an embedded schema that loses some of its fields.
 */
export function narrowSource(
  source: Source,
  method: 'pick' | 'omit' | 'project',
  paths: readonly string[],
  toSchema: (source: Source) => unknown,
): Source {
  const layout = compileOnce(source);
  const named = new Set(scalarsUnder(layout, paths));
  const leftOut = new Set(layout.scalars.filter((field) => named.has(field) === (method === 'omit')));

  function narrowFields(definition: unknown, children: readonly Field[]): object {
    const definitions = new Map(fieldEntriesOf(Object(definition) as object));
    return Object.fromEntries(
      children.filter(isKept).map((child) => [child.key, narrow(definitions.get(child.key), child)]),
    );
  }

  /**
   * Returns a source without its rules from `refine`. Only a projection, which is never written, may drop rules: for
   * `pick` and `omit`, a source that has rules is refused.
   */
  function withoutRules({ rules, ...rest }: Source): Source {
    if (rules && method !== 'project')
      refuse(`A rule from refine may need every field, so its schema can't be narrowed. Call ${method} first.`);
    return rest;
  }

  function isKept(field: Field): boolean {
    const scalars = scalarsOf(field);
    if (scalars.length > 0) return scalars.some((scalar) => !leftOut.has(scalar));
    // An object with no scalars follows its parents: it is picked or omitted when a path names one of them.
    return paths.some((path) => dottedNameOf(field.trail).startsWith(`${path}.`)) === (method !== 'omit');
  }

  function narrow(definition: unknown, field: Field): unknown {
    if (field.kind === 'scalar' || !scalarsOf(field).some((scalar) => leftOut.has(scalar))) return definition;
    if (field.kind === 'array') return [narrow((definition as unknown[])[0], field.item)];
    if (!isSchema(definition)) return narrowFields(definition, field.children);
    const embedded = definition['~mvschema'];
    return toSchema({ ...withoutRules(embedded), definition: narrowFields(embedded.definition, field.children) });
  }

  return {
    ...withoutRules(source),
    definition: narrowFields(source.definition, layout.root.children),
    hidden: [...layout.hidden, ...[...leftOut].map(toHiddenColumn)],
  };
}
