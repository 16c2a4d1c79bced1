import { statSync } from 'node:fs';
import { join } from 'node:path';
import { compiledSchemaOf } from '../../../runtime/schema/layout-of.js';
import { joinAndTruncate } from '../../audit/wording.js';
import type { Catalog } from '../../diff/catalog.js';
import type { Side } from '../../diff/read-fields.js';
import { snapshotOf } from '../../diff/snapshot.js';
import { findSchemasAndSubroutines, type Offer, type Offers } from './find-offers.js';
import { isFolder } from '../input/input.js';
import { loadModule, loadModules } from './load-schema.js';
import { modulesIn } from './module-folder.js';
import { nameOffersInFolder, nameOffersInModule, type Named } from './name-offers.js';
import { CommandError, type Terminal } from '../terminal.js';

/**
 * Runs a module, or every module of a folder, and lists the schemas and subroutines that they offer. It throws if
 * there are none.
 */
export async function loadCatalog(path: string, terminal: Terminal): Promise<Catalog<Side>> {
  const hasSeveral = await isFolder(path);
  const modules = hasSeveral ? await loadModules(path, modulesIn(path)) : new Map([[path, await loadModule(path)]]);
  const found = Array.from(modules, ([file, loaded]) => [file, findSchemasAndSubroutines(loaded)] as const);

  const getters = found.flatMap(([file, offers]) =>
    offers.getters.map((name) => (hasSeveral ? `${file}:${name}` : name)),
  );
  if (getters.length > 0)
    terminal.warn(
      `note: Getters are not run, so a schema behind one is not found: ${joinAndTruncate(getters)} in ${path}.`,
    );

  function nameAll<TValue>(offersOf: (offers: Offers) => Offer<TValue>[]): Named<TValue>[] {
    const byModule = new Map(found.map(([file, offers]) => [file, offersOf(offers)]));
    const named = hasSeveral ? nameOffersInFolder(byModule) : nameOffersInModule([...byModule.values()].flat());
    refuseDuplicateNames(named, path);
    return named;
  }
  const schemas = nameAll((offers) => offers.schemas);
  const subroutines = nameAll((offers) => offers.subroutines);
  if (schemas.length + subroutines.length === 0)
    throw new CommandError(hasSeveral ? `${path} has no module that exports a schema.` : `${path} exports no schema.`);

  return {
    schemas: new Map(schemas.map(({ name, value }) => [name, snapshotAndLayoutOf(value)])),
    origins: new Map(schemas.map(({ name, via, aliases }) => [name, { via, aliases }])),
    subroutines: new Map(
      subroutines.map(({ name, value, aliases }) => {
        const args = value.arguments.map((argument) => `${argument.direction} ${argument.name}`);
        return [name, { calls: value.name, arguments: args, aliases }];
      }),
    ),
  };
}

function snapshotAndLayoutOf(schema: unknown): Side {
  const layout = compiledSchemaOf(schema);
  return { snapshot: snapshotOf(layout), layout };
}

/**
 * Throws if two things have one name, since one of them would go unchecked. For example, an export named `'a.b'`
 * clashes with the property `b` of an export `a`.
 */
function refuseDuplicateNames(named: readonly Named<unknown>[], path: string): void {
  const names = new Set<string>();
  for (const { name } of named) {
    if (names.has(name)) throw new CommandError(`${path} offers two things as '${name}'. Rename one of them.`);
    names.add(name);
  }
}

/** The paths of the modules that `loadCatalog` runs for a folder. For a path that is no folder, the list is empty. */
export function modulePathsOf(path: string): string[] {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory()
    ? modulesIn(path).map((file) => join(path, file))
    : [];
}

export const schemasNotInSnapshotNote = (snapshot: string, names: readonly string[]): string =>
  `note: ${snapshot} records only the schemas that are exported directly, so these are not checked: ${joinAndTruncate(names)}. Write it again with mvschema snapshot to gate them too.`;
