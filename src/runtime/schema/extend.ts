import { refuse } from '../../base/issues/errors.js';
import { isSame } from '../../base/values/collections.js';
import { cellsKey, startsWith } from '../../definition/compile-array.js';
import { checkIsFields, compileDefinition, entriesOf } from '../../definition/compile-definition.js';
import { isInArray, type ScalarField } from '../../definition/field-tree.js';
import { enumOf } from '../../definition/scalars/scalar-types.js';
import { checkSchemaOptions, type SchemaConstructorOptions } from '../../definition/schema-options.js';
import { toHidden, type HiddenColumn, type Source } from '../../definition/source.js';
import { compiled } from './layout-of.js';

/** The source of `extend`. */
export function extendSource(source: Source, added: unknown, given: SchemaConstructorOptions = {}): Source {
  checkIsFields(added);
  checkSchemaOptions(given);
  const fields = new Map(entriesOf(added));
  const definition = Object.fromEntries([...entriesOf(Object(source.definition) as object), ...fields]);
  const options: SchemaConstructorOptions = {
    ...Object.fromEntries(
      [...entriesOf(source.options), ...entriesOf(given)].filter(([, value]) => value !== undefined),
    ),
    dictionaries: { ...source.options.dictionaries, ...given.dictionaries },
  };

  const { scalars, hidden } = compiled(source);
  const isReplaced = ({ trail: [key] }: HiddenColumn): boolean => fields.has(String(key));
  const kept = hidden.filter((column) => !isReplaced(column));
  const unmapped = [...scalars.filter(isReplaced), ...hidden].filter(isInArray);
  const declared = compileDefinition({ definition, options }).scalars.filter(isReplaced);
  const lost = source.rules && scalars.find((old) => isReplaced(old) && !declared.some((field) => fits(field, old)));
  if (lost)
    refuse(
      `Field '${lost.name}' would be gone or of another type, and a rule from refine may need it. Call extend first.`,
    );
  return { ...source, definition, options, hidden: [...kept, ...carriedOver(unmapped, declared)] };
}

/** Whether a rule that was written for the values of `old` can be given those of `field`. */
function fits(field: ScalarField, old: ScalarField): boolean {
  const members = enumOf(old.definition);
  return (
    isSame(field.trail, old.trail) &&
    field.definition.type === old.definition.type &&
    (field.required || !old.required) &&
    (members === undefined || enumOf(field.definition)?.every((member) => members.includes(member)) === true)
  );
}

/** The trail of the items of a column's outer array. */
const rowsOf = ({ trail }: HiddenColumn): HiddenColumn['trail'] => trail.slice(0, trail.indexOf(null) + 1);

/** An association that is declared again, under any name, is still the same rows. The columns that it now lacks become hidden in it. */
function carriedOver(unmapped: readonly HiddenColumn[], added: readonly HiddenColumn[]): HiddenColumn[] {
  const addedAt = new Map(added.map((field) => [cellsKey(field), field]));
  return unmapped.flatMap((column) => {
    const oldRows = rowsOf(column);
    const successor = unmapped
      .map((other) => startsWith(other.trail, oldRows) && addedAt.get(cellsKey(other)))
      .find(Boolean);
    if (!successor || addedAt.has(cellsKey(column))) return [];
    return {
      ...toHidden(column),
      trail: [...rowsOf(successor), ...column.trail.slice(oldRows.length)],
      isRowKey: false,
    };
  });
}
