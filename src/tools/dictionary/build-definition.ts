import type { DictionariesOption, SchemaDefinition, SchemaTypeDefinition } from 'mvschema';
import { groupBy } from '../../base/values/collections.js';
import { createUniqueFieldNamer } from './names.js';
import { sortAndMergeNotes, type Note } from './notes.js';
import { associationOf, type PlannedColumn, type PlannedItem, type Plan } from './plan.js';
import { queryOptionsOf } from './items/query-traits.js';

/** A schema's arguments, as worked out from a dictionary, an include or a T24 layout. */
export interface ImportedSchema {
  /** One field for each attribute, in attribute order. */
  readonly definition: SchemaDefinition;
  /** The virtual items, to pass as the schema's `dictionaries` option. */
  readonly dictionaries: DictionariesOption;
  /** The value for the schema's `idJustify` option. It is present only if `@ID` is right-justified. */
  readonly idJustify?: 'right';
  /** Column headings by dotted path, which `printSchema` turns into doc comments. */
  readonly headings: Readonly<Record<string, string>>;
  /** A sentence for each decision, doubt or skipped item. Those that may need action come first. */
  readonly notes: string[];
}

/** An `ImportedSchema` whose notes are not yet text, so that they can still be merged with the notes of other files. */
export type Imported = Omit<ImportedSchema, 'notes'> & { readonly notes: readonly Note[] };

/**
 * Returns the key that an item, or an association given by name, has in one object of the definition. Asking again for
 * the same item returns the same key.
 */
type Scope = (named: PlannedItem | string) => string;

/**
 * Turns a plan into a schema definition: names each field, and nests the columns of associations in arrays of objects.
 */
export function buildDefinition(plan: Plan): Imported {
  const notes = [...plan.notes];
  const headings: Record<string, string> = {};
  const scopes = new Map<string | undefined, Scope>();
  /** Returns the scope of an association's rows or, for `undefined`, the scope of the record itself. */
  function scopeOf(association: string | undefined): Scope {
    const scope = scopes.get(association) ?? createKeyAssigner(notes);
    scopes.set(association, scope);
    return scope;
  }

  // Name the dictionary's own items first, so that a field or an association which a sample adds can't change their
  // keys.
  for (const column of plan.columns) {
    if (column.yieldsName === true) continue;
    const association = column.depth === 0 ? undefined : column.association;
    if (association !== undefined) scopeOf(undefined)(association);
    scopeOf(association)(column);
  }
  for (const item of plan.virtuals) if (item.yieldsName !== true) scopeOf(undefined)(item);

  /** Returns an item's key, and records the item's heading under its dotted path. */
  function assignKey(named: PlannedItem, scope: Scope, parent: string): string {
    const key = scope(named);
    if (named.heading !== '') headings[parent + key] = named.heading;
    return key;
  }

  /**
   * Builds the definition of an object that is inside `level` arrays: 0 is the record, 1 a row, and 2 a row within a
   * row.
   */
  function buildObject(
    columns: readonly PlannedColumn[],
    level: number,
    scope: Scope,
    parent: string,
  ): SchemaDefinition {
    const groupOf = (column: PlannedColumn): string | PlannedColumn =>
      [associationOf(column), column.subrows][level] ?? column;
    const entries = Array.from(groupBy(columns, groupOf), ([group, members]): [string, SchemaTypeDefinition] => {
      if (typeof group !== 'string') return [assignKey(group, scope, parent), buildField(group, group.depth - level)];
      const key = scope(group);
      return [key, [buildObject(members, level + 1, level === 0 ? scopeOf(group) : scope, `${parent}${key}.`)]];
    });
    return Object.fromEntries(entries);
  }

  const definition = buildObject(plan.columns, 0, scopeOf(undefined), '');
  const dictionaries = plan.virtuals.map((item) => {
    const { type, dbFormat } = item.stored;
    const options = { ...(dbFormat && { dbFormat }), ...queryOptionsOf(item) };
    const isBare = type === 'string' && Object.keys(options).length === 0;
    return [assignKey(item, scopeOf(undefined), ''), isBare ? item.id : { type, dictionary: item.id, ...options }];
  });
  return {
    definition,
    dictionaries: Object.fromEntries(dictionaries) as DictionariesOption,
    ...(plan.idJustify && { idJustify: plan.idJustify }),
    headings,
    notes: sortAndMergeNotes(notes),
  };
}

function createKeyAssigner(notes: Note[]): Scope {
  const namer = createUniqueFieldNamer(notes);
  const names = new Map<PlannedItem | string, string>();
  return (named) => {
    const name = names.get(named) ?? namer(typeof named === 'string' ? named : named.id);
    names.set(named, name);
    return name;
  };
}

/** Builds the scalar definition of a column, wrapped in as many arrays as `arrays` says. */
function buildField(column: PlannedColumn, arrays: number): SchemaTypeDefinition {
  if (arrays > 0) return [buildField(column, arrays - 1)];
  const { attribute, value, dictionary, isForeignKey, lookedUpIn: files = [] } = column;
  const { type, ...format } = column.stored;
  return {
    type,
    path: value === undefined ? attribute : `${attribute}.${value}`,
    ...format,
    ...column.rules,
    ...(dictionary !== undefined && { dictionary }),
    ...queryOptionsOf(column),
    ...(isForeignKey === true && { foreignKey: { file: files.length > 1 ? files : files[0], entityName: files[0] } }),
  } as SchemaTypeDefinition;
}
