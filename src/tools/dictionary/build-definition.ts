import type { DictionariesOption, SchemaDefinition, SchemaTypeDefinition } from 'mvschema';
import { groupBy } from '../../base/values/collections.js';
import { createNamer } from './names.js';
import { groupNotes, type Note } from './notes.js';
import { associationOf, type Column, type Named, type Plan } from './plan.js';
import { queryOptionsOf } from './items/query-traits.js';

/** A schema's arguments, as worked out from a dictionary, an include or a T24 layout. */
export interface ImportedSchema {
  /** One field for each attribute, in attribute order. */
  readonly definition: SchemaDefinition;
  /** The virtual items, for the option of that name. */
  readonly dictionaries: DictionariesOption;
  /** For the option of that name. It is there only if `@ID` is right-justified. */
  readonly idJustify?: 'right';
  /** Column headings by dotted path, which `printSchema` turns into doc comments. */
  readonly headings: Readonly<Record<string, string>>;
  /** A sentence for each decision, doubt or skipped item. Those that may need action come first. */
  readonly notes: string[];
}

/** The same, with notes that can still be grouped with those of other files. */
export type Imported = Omit<ImportedSchema, 'notes'> & { readonly notes: readonly Note[] };

/** The keys of one object. What has been named once keeps its name. */
type Scope = (named: Named | string) => string;

export function buildDefinition(plan: Plan): Imported {
  const notes = [...plan.notes];
  const headings: Record<string, string> = {};
  const scopes = new Map<string | undefined, Scope>();
  function scopeOf(association: string | undefined): Scope {
    const scope = scopes.get(association) ?? createScope(notes);
    scopes.set(association, scope);
    return scope;
  }

  // The dictionary's own names are given out first, so that nothing a sample finds can take or free one.
  for (const column of plan.columns) {
    if (column.yieldsName === true) continue;
    const association = column.depth === 0 ? undefined : column.association;
    if (association !== undefined) scopeOf(undefined)(association);
    scopeOf(association)(column);
  }
  for (const item of plan.virtuals) if (item.yieldsName !== true) scopeOf(undefined)(item);

  function keyOf(named: Named, scope: Scope, parent: string): string {
    const key = scope(named);
    if (named.heading !== '') headings[parent + key] = named.heading;
    return key;
  }

  /** The fields of an object that is inside `level` arrays. */
  function objectOf(columns: readonly Column[], level: number, scope: Scope, parent: string): SchemaDefinition {
    const groupOf = (column: Column): string | Column => [associationOf(column), column.subrows][level] ?? column;
    const entries = Array.from(groupBy(columns, groupOf), ([group, members]): [string, SchemaTypeDefinition] => {
      if (typeof group !== 'string') return [keyOf(group, scope, parent), fieldOf(group, group.depth - level)];
      const key = scope(group);
      return [key, [objectOf(members, level + 1, level === 0 ? scopeOf(group) : scope, `${parent}${key}.`)]];
    });
    return Object.fromEntries(entries);
  }

  const definition = objectOf(plan.columns, 0, scopeOf(undefined), '');
  const dictionaries = plan.virtuals.map((item) => {
    const { type, dbFormat } = item.stored;
    const options = { ...(dbFormat && { dbFormat }), ...queryOptionsOf(item) };
    const isBare = type === 'string' && Object.keys(options).length === 0;
    return [keyOf(item, scopeOf(undefined), ''), isBare ? item.id : { type, dictionary: item.id, ...options }];
  });
  return {
    definition,
    dictionaries: Object.fromEntries(dictionaries) as DictionariesOption,
    ...(plan.idJustify && { idJustify: plan.idJustify }),
    headings,
    notes: groupNotes(notes),
  };
}

function createScope(notes: Note[]): Scope {
  const namer = createNamer(notes);
  const names = new Map<Named | string, string>();
  return (named) => {
    const name = names.get(named) ?? namer(typeof named === 'string' ? named : named.id);
    names.set(named, name);
    return name;
  };
}

function fieldOf(column: Column, arrays: number): SchemaTypeDefinition {
  if (arrays > 0) return [fieldOf(column, arrays - 1)];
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
