import { refuse } from '../../base/issues/errors.js';
import { entriesOf, scalarsUnder } from '../../definition/compile-definition.js';
import { nameOf } from '../../definition/compile-scalar.js';
import { scalarsOf, type Field } from '../../definition/field-tree.js';
import { isSchema, toHidden, type Source } from '../../definition/source.js';
import { compiled } from './layout-of.js';

/** The source of `pick`, of `omit`, or of a projection, which is only read and so needs no rules. `toSchema` remakes an embedded schema that loses some of its fields. */
export function narrowSource(
  source: Source,
  method: 'pick' | 'omit' | 'project',
  paths: readonly string[],
  toSchema: (source: Source) => unknown,
): Source {
  const layout = compiled(source);
  const named = new Set(scalarsUnder(layout, paths));
  const left = new Set(layout.scalars.filter((field) => named.has(field) === (method === 'omit')));

  function narrowFields(definition: unknown, children: readonly Field[]): object {
    const definitions = new Map(entriesOf(Object(definition) as object));
    return Object.fromEntries(
      children.filter(stays).map((child) => [child.key, narrow(definitions.get(child.key), child)]),
    );
  }

  function withoutRules({ rules, ...rest }: Source): Source {
    if (rules && method !== 'project')
      refuse(`A rule from refine may need every field, so its schema can't be narrowed. Call ${method} first.`);
    return rest;
  }

  function stays(field: Field): boolean {
    const scalars = scalarsOf(field);
    if (scalars.length > 0) return scalars.some((scalar) => !left.has(scalar));
    // An object with no fields goes with the path that leads to it.
    return paths.some((path) => nameOf(field.trail).startsWith(`${path}.`)) === (method !== 'omit');
  }

  function narrow(definition: unknown, field: Field): unknown {
    if (field.kind === 'scalar' || !scalarsOf(field).some((scalar) => left.has(scalar))) return definition;
    if (field.kind === 'array') return [narrow((definition as unknown[])[0], field.item)];
    if (!isSchema(definition)) return narrowFields(definition, field.children);
    const embedded = definition['~mvschema'];
    return toSchema({ ...withoutRules(embedded), definition: narrowFields(embedded.definition, field.children) });
  }

  return {
    ...withoutRules(source),
    definition: narrowFields(source.definition, layout.root.children),
    hidden: [...layout.hidden, ...[...left].map(toHidden)],
  };
}
