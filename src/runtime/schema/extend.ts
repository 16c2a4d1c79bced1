import { refuse } from '../../base/issues/errors.js';
import { isDeepEqual } from '../../base/values/collections.js';
import { columnCellsKey, trailStartsWith } from '../../definition/compile-array.js';
import { assertIsDefinitionObject, compileDefinition, fieldEntriesOf } from '../../definition/compile-definition.js';
import { isInArray, type ScalarField } from '../../definition/field-tree.js';
import { enumOf } from '../../definition/scalars/scalar-types.js';
import { checkSchemaOptions, type SchemaConstructorOptions } from '../../definition/schema-options.js';
import { toHiddenColumn, type HiddenColumn, type Source } from '../../definition/source.js';
import { compileOnce } from './layout-of.js';

/**
 * Returns the `Source` (definition, options, hidden columns and rules) of the schema that `schema.extend(added, given)`
 * makes. An added field replaces a top-level field of the same name.
 */
export function extendSource(source: Source, added: unknown, given: SchemaConstructorOptions = {}): Source {
  assertIsDefinitionObject(added);
  checkSchemaOptions(given);
  const fields = new Map(fieldEntriesOf(added));
  const definition = Object.fromEntries([...fieldEntriesOf(Object(source.definition) as object), ...fields]);
  const options: SchemaConstructorOptions = {
    ...Object.fromEntries(
      [...fieldEntriesOf(source.options), ...fieldEntriesOf(given)].filter(([, value]) => value !== undefined),
    ),
    dictionaries: { ...source.options.dictionaries, ...given.dictionaries },
  };

  const { scalars, hidden } = compileOnce(source);
  const isReplaced = ({ trail: [key] }: HiddenColumn): boolean => fields.has(String(key));
  const kept = hidden.filter((column) => !isReplaced(column));
  const oldColumns = [...scalars.filter(isReplaced), ...hidden].filter(isInArray);
  const declared = compileDefinition({ definition, options }).scalars.filter(isReplaced);
  const lost =
    source.rules && scalars.find((old) => isReplaced(old) && !declared.some((field) => keepsTypeForRefine(field, old)));
  if (lost)
    refuse(
      `Field '${lost.name}' would be gone or of another type, and a rule from refine may need it. Call extend first.`,
    );
  return { ...source, definition, options, hidden: [...kept, ...columnsHiddenByExtend(oldColumns, declared)] };
}

/**
 * Whether `field` can replace `old` without surprising a rule from `refine`. It must have the same name, nesting and
 * type, and must not allow `null` or an enum member that `old` did not.
 */
function keepsTypeForRefine(field: ScalarField, old: ScalarField): boolean {
  const members = enumOf(old.definition);
  return (
    isDeepEqual(field.trail, old.trail) &&
    field.definition.type === old.definition.type &&
    (field.required || !old.required) &&
    (members === undefined || enumOf(field.definition)?.every((member) => members.includes(member)) === true)
  );
}

/**
 * Returns the trail (the keys from the root, with `null` for an array index) of a column's outermost rows:
 * `['lines', null, 'sku']` gives `['lines', null]`.
 */
const rowTrailOf = ({ trail }: HiddenColumn): HiddenColumn['trail'] => trail.slice(0, trail.indexOf(null) + 1);

/**
 * Returns the old columns that must become hidden columns of an added association. An added association that maps any
 * cells of an old one has the same rows, whatever its name. If `lines: [{ sku, cost }]` is replaced by
 * `lines: [{ sku }]`, `cost` is returned, so that a write still keeps each cost with its row.
 */
function columnsHiddenByExtend(oldColumns: readonly HiddenColumn[], added: readonly HiddenColumn[]): HiddenColumn[] {
  const addedAt = new Map(added.map((field) => [columnCellsKey(field), field]));
  return oldColumns.flatMap((column) => {
    const oldRows = rowTrailOf(column);
    const successor = oldColumns
      .map((other) => trailStartsWith(other.trail, oldRows) && addedAt.get(columnCellsKey(other)))
      .find(Boolean);
    if (!successor || addedAt.has(columnCellsKey(column))) return [];
    return {
      ...toHiddenColumn(column),
      trail: [...rowTrailOf(successor), ...column.trail.slice(oldRows.length)],
      isRowKey: false,
    };
  });
}
