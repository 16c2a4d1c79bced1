import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Jiti } from 'jiti';
import { isSchema } from '../../../definition/source.js';
import * as mvschema from '../../../index.js';
import { messageOf } from '../../../base/issues/describe-value.js';
import { CommandError } from '../terminal.js';

/**
 * Makes a loader for TypeScript and JavaScript modules. It resolves imports by the `paths` of the tsconfig.json that
 * is nearest to `folder`.
 */
async function createLoader(folder: string): Promise<{ jiti: Jiti; fail: (path: string, error: unknown) => never }> {
  const { createJiti } = await import('jiti');
  // An import of `mvschema` in the user's module gets the copy that is running, so the module loads even where the
  // package is not installed.
  const options = { fsCache: false, moduleCache: false, interopDefault: false, virtualModules: { mvschema } };
  let jiti = createJiti(import.meta.url, options);
  let remark = '';
  try {
    jiti = createJiti(import.meta.url, { ...options, tsconfigPaths: resolve(folder) });
  } catch (error) {
    // A broken tsconfig.json is mentioned only if the module then fails to load, since most modules need no `paths`.
    remark = ` Its tsconfig.json could not be read: ${messageOf(error)}`;
  }
  function fail(path: string, error: unknown): never {
    throw new CommandError(`${path} could not be loaded: ${(messageOf(error) + remark).replace(/\s*\n\s*/g, ' ')}`);
  }
  return { jiti, fail };
}

export async function loadModule(path: string): Promise<unknown> {
  if (!existsSync(path)) throw new CommandError(`${path} does not exist.`);
  const { jiti, fail } = await createLoader(dirname(path));
  return jiti.import(resolve(path)).catch((error: unknown) => fail(path, error));
}

/** Runs modules of a folder, given by their paths in it, as one program would: a module that several import is run once. */
export async function loadModules(folder: string, files: readonly string[]): Promise<Map<string, unknown>> {
  const { jiti, fail } = await createLoader(folder);
  // jiti shares its cache only among the imports of one module, so a small generated module imports all the files.
  const importer = (await jiti.evalModule('export const load = (path) => import(path);', {
    filename: resolve(folder, '.mvschema-importer.ts'),
    async: true,
  })) as { load(path: string): Promise<unknown> };
  const modules = new Map<string, unknown>();
  for (const file of files) {
    const loaded = await importer
      .load(resolve(folder, file))
      .catch((error: unknown) => fail(join(folder, file), error));
    modules.set(file, loaded);
  }
  return modules;
}

/**
 * Gives a module's exports, and also the members of its default export, which is where a CommonJS module's exports may
 * be.
 */
export function exportsOf(loaded: unknown): { named: Record<string, unknown>; ofDefault: Record<string, unknown> } {
  const named: Record<string, unknown> = isSchema(loaded) ? { default: loaded } : { ...(Object(loaded) as object) };
  return { named, ofDefault: { ...(Object(named.default) as object) } };
}

/** Gives every schema that a module exports directly, by name. It throws if there are none. */
async function loadSchemas(path: string): Promise<Map<string, unknown>> {
  const { named, ofDefault } = exportsOf(await loadModule(path));
  const schemas = new Map(Object.entries({ ...ofDefault, ...named }).filter(([, value]) => isSchema(value)));
  if (schemas.size === 0) throw new CommandError(`${path} exports no schema.`);
  return schemas;
}

/** Takes the schema of a module: the named export, or the default, or the only one. */
export async function loadSchema(path: string, exportName: string | undefined): Promise<mvschema.Schema> {
  const schemas = await loadSchemas(path);
  const distinct = new Set(schemas.values());
  const chosen =
    schemas.get(exportName ?? 'default') ??
    (exportName === undefined && distinct.size === 1 ? [...distinct][0] : undefined);
  if (chosen !== undefined) return chosen as mvschema.Schema;
  throw new CommandError(`${path} exports the schemas ${[...schemas.keys()].join(', ')}. Choose one with --export.`);
}
