// A catalog lists, by name, every schema and subroutine that a module or a folder of modules offers. A snapshot file
// stores one as JSON, in the format that docs/gates.md describes.

/** How a module offers a schema: as an export, as that of a model class, inside an exported value, or as a subroutine's argument. */
export const routes = ['export', 'model', 'property', 'argument'] as const;

export type OfferRoute = (typeof routes)[number];

interface Aliased {
  /** The other names under which the same schema or subroutine is offered. */
  readonly aliases?: readonly string[] | undefined;
}

export interface SchemaOrigin extends Aliased {
  readonly via: OfferRoute;
}

export interface SubroutineSnapshot extends Aliased {
  /** The name of the BASIC subroutine. */
  readonly calls: string;
  /** The direction and the name of each argument, in order, such as `in sku`. */
  readonly arguments: readonly string[];
}

export interface Catalog<TSchema> {
  readonly schemas: ReadonlyMap<string, TSchema>;
  /** How each schema is offered. It is `undefined` for a snapshot that records only direct exports. */
  readonly origins: ReadonlyMap<string, SchemaOrigin> | undefined;
  readonly subroutines: ReadonlyMap<string, SubroutineSnapshot>;
}

export function mapSchemas<TFrom, TTo>(catalog: Catalog<TFrom>, convert: (schema: TFrom) => TTo): Catalog<TTo> {
  const schemas = new Map(Array.from(catalog.schemas, ([name, schema]) => [name, convert(schema)]));
  return { ...catalog, schemas };
}

export const howSchemaIsOffered = ({ origins }: Catalog<unknown>, name: string): OfferRoute =>
  origins?.get(name)?.via ?? 'export';

/** The schemas that are exported directly. */
export function exportedSchemas<TSchema>(catalog: Catalog<TSchema>): Map<string, TSchema> {
  return new Map([...catalog.schemas].filter(([name]) => howSchemaIsOffered(catalog, name) === 'export'));
}

/** The names of the subroutines, and of the schemas that are not exported directly. */
export function indirectlyOfferedNames(catalog: Catalog<unknown>): string[] {
  const schemas = [...catalog.schemas.keys()].filter((name) => howSchemaIsOffered(catalog, name) !== 'export');
  return [...schemas, ...catalog.subroutines.keys()];
}

/** Maps every name and every alias to the main name of its schema or subroutine. */
type NameIndex = ReadonlyMap<string, string>;

export function mainNamesByAlias(entries: Iterable<readonly [string, Aliased | undefined]>): NameIndex {
  const all = [...entries];
  const index = new Map(all.map(([name]) => [name, name]));
  for (const [name, entry] of all) {
    for (const alias of entry?.aliases ?? []) if (!index.has(alias)) index.set(alias, name);
  }
  return index;
}

export const mainSchemaNamesByAlias = ({ schemas, origins }: Catalog<unknown>): NameIndex =>
  mainNamesByAlias(Array.from(schemas.keys(), (name) => [name, origins?.get(name)]));

/**
 * A schema or subroutine that both catalogs offer as `name`. `old` and `now` are its main names in the old and the new
 * catalog.
 */
export interface NamePair {
  readonly name: string;
  readonly old: string;
  readonly now: string;
}

/**
 * Pairs each old entry with each new entry that shares a name or an alias with it. No pair is listed twice, but an
 * entry may be in several pairs. For example, the old schema `stock` had the model `Stock` as an alias, and `Stock`
 * now has a schema of its own: the old `stock` pairs with the new `stock` and with the new `Stock`.
 */
export function pairByNameOrAlias(oldIndex: NameIndex, newIndex: NameIndex): NamePair[] {
  const pairs = new Map<string, NamePair>();
  for (const [name, now] of newIndex) {
    const old = oldIndex.get(name);
    const key = JSON.stringify([old, now]);
    if (old !== undefined && !pairs.has(key)) pairs.set(key, { name, old, now });
  }
  return [...pairs.values()];
}
