// All that a module, a folder or a snapshot holds, by name. A snapshot stores these types: see docs/gates.md.

/** How a module offers a schema: as an export, as that of a model class, inside an exported value, or as a subroutine's argument. */
export const routes = ['export', 'model', 'property', 'argument'] as const;

export type Route = (typeof routes)[number];

export interface Aliased {
  /** The other names that lead to the same thing. */
  readonly aliases?: readonly string[] | undefined;
}

export interface Origin extends Aliased {
  readonly via: Route;
}

export interface SubroutineSnapshot extends Aliased {
  /** The name of the BASIC subroutine. */
  readonly calls: string;
  /** The direction and the name of each argument, in order, such as `in sku`. */
  readonly arguments: readonly string[];
}

export interface Catalog<TSchema> {
  readonly schemas: ReadonlyMap<string, TSchema>;
  /** A snapshot from a version that found only direct exports has none. */
  readonly origins: ReadonlyMap<string, Origin> | undefined;
  readonly subroutines: ReadonlyMap<string, SubroutineSnapshot>;
}

export function mapSchemas<TFrom, TTo>(catalog: Catalog<TFrom>, convert: (schema: TFrom) => TTo): Catalog<TTo> {
  const schemas = new Map(Array.from(catalog.schemas, ([name, schema]) => [name, convert(schema)]));
  return { ...catalog, schemas };
}

export const routeOf = ({ origins }: Catalog<unknown>, name: string): Route => origins?.get(name)?.via ?? 'export';

/** The schemas that are exported directly. */
export function exportedSchemas<TSchema>(catalog: Catalog<TSchema>): Map<string, TSchema> {
  return new Map([...catalog.schemas].filter(([name]) => routeOf(catalog, name) === 'export'));
}

/** The names of the subroutines, and of the schemas that are not exported directly. */
export function indirectNames(catalog: Catalog<unknown>): string[] {
  const schemas = [...catalog.schemas.keys()].filter((name) => routeOf(catalog, name) !== 'export');
  return [...schemas, ...catalog.subroutines.keys()];
}

/** For every name and alias, the name of the entry that it leads to. */
export type NameIndex = ReadonlyMap<string, string>;

export function indexNames(entries: Iterable<readonly [string, Aliased | undefined]>): NameIndex {
  const all = [...entries];
  const index = new Map(all.map(([name]) => [name, name]));
  for (const [name, entry] of all) {
    for (const alias of entry?.aliases ?? []) if (!index.has(alias)) index.set(alias, name);
  }
  return index;
}

export const indexSchemas = ({ schemas, origins }: Catalog<unknown>): NameIndex =>
  indexNames(Array.from(schemas.keys(), (name) => [name, origins?.get(name)]));

/** An old entry and a new one that `name` leads to. */
export interface Pair {
  readonly name: string;
  readonly old: string;
  readonly now: string;
}

/**
 * Pairs the entries that have a name or an alias in common, each two only once. An entry may be in several pairs:
 * if the model `Stock` leaves the schema `stock` for a schema of its own, the old `stock` pairs with both.
 */
export function pairByName(oldIndex: NameIndex, newIndex: NameIndex): Pair[] {
  const pairs = new Map<string, Pair>();
  for (const [name, now] of newIndex) {
    const old = oldIndex.get(name);
    const key = JSON.stringify([old, now]);
    if (old !== undefined && !pairs.has(key)) pairs.set(key, { name, old, now });
  }
  return [...pairs.values()];
}
