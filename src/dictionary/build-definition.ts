import type { DictionariesOption, SchemaDefinition, SchemaTypeDefinition } from 'mvschema';
import { createNamer } from './names.js';
import { groupBy, type Column, type Named, type Plan } from './plan.js';

/** A schema's arguments, as worked out from a dictionary or an include. */
export interface ImportedSchema {
  /** One field for each attribute, in attribute order. */
  readonly definition: SchemaDefinition;
  /** The virtual items, for the option of that name. */
  readonly dictionaries: DictionariesOption;
  /** Column headings by dotted path, which `printSchema` turns into doc comments. */
  readonly headings: Readonly<Record<string, string>>;
  /** A sentence for each decision made and each item skipped. */
  readonly notes: string[];
}

export function buildDefinition(plan: Plan): ImportedSchema {
  const notes = [...plan.notes];
  const headings: Record<string, string> = {};
  const topName = createNamer(notes);

  function nameWithHeading({ id, heading }: Named, namer = topName, parent = ''): string {
    const name = namer(id);
    if (heading !== '') headings[parent + name] = heading;
    return name;
  }

  const definition: Record<string, SchemaTypeDefinition> = {};
  for (const [key, group] of groupBy(plan.columns, (column) =>
    column.depth === 0 ? column : (column.association ?? column),
  )) {
    if (typeof key === 'string') {
      const [name, namer] = [topName(key), createNamer(notes)];
      definition[name] = [
        Object.fromEntries(
          group.map((column) => [nameWithHeading(column, namer, `${name}.`), fieldOf(column, column.depth - 1)]),
        ),
      ];
    } else definition[nameWithHeading(key)] = fieldOf(key, key.depth);
  }

  const dictionaries = plan.virtuals.map((item) => {
    const { type, dbFormat } = item.stored;
    return [
      nameWithHeading(item),
      type === 'string' ? item.id : { type, dictionary: item.id, ...(dbFormat && { dbFormat }) },
    ];
  });
  return { definition, dictionaries: Object.fromEntries(dictionaries) as DictionariesOption, headings, notes };
}

function fieldOf(column: Column, arrays: number): SchemaTypeDefinition {
  if (arrays > 0) return [fieldOf(column, arrays - 1)];
  const { type, ...format } = column.stored;
  return { type, path: column.attribute, ...format, dictionary: column.id } as SchemaTypeDefinition;
}
