import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isSchema } from '../../definition/source.js';
import * as mvschema from '../../index.js';
import { messageOf } from '../../base/issues/describe-value.js';
import { CommandError } from './terminal.js';

/** Runs a TypeScript or JavaScript module, with the `paths` of the nearest tsconfig.json. */
export async function loadModule(path: string): Promise<unknown> {
  if (!existsSync(path)) throw new CommandError(`${path} does not exist.`);
  const { createJiti } = await import('jiti');
  // The module gets this copy of the package, so it loads even where none is installed.
  const options = { fsCache: false, moduleCache: false, interopDefault: false, virtualModules: { mvschema } };
  let [jiti, remark] = [createJiti(import.meta.url, options), ''];
  try {
    jiti = createJiti(import.meta.url, { ...options, tsconfigPaths: dirname(resolve(path)) });
  } catch (error) {
    // A module that needs no paths loads without them.
    remark = ` Its tsconfig.json could not be read: ${messageOf(error)}`;
  }
  return jiti.import(resolve(path)).catch((error: unknown) => {
    throw new CommandError(`${path} could not be loaded: ${(messageOf(error) + remark).replace(/\s*\n\s*/g, ' ')}`);
  });
}

/** Every schema that a module exports, by name. There is at least one. */
export async function loadSchemas(path: string): Promise<Map<string, unknown>> {
  const loaded = await loadModule(path);
  const namespace: Record<string, unknown> = isSchema(loaded) ? { default: loaded } : { ...(Object(loaded) as object) };
  // The exports of a CommonJS module may arrive as the default export.
  const all: Record<string, unknown> = { ...(Object(namespace.default) as object), ...namespace };
  const schemas = new Map(Object.entries(all).filter(([, value]) => isSchema(value)));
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
