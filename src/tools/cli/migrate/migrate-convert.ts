import { readFileSync } from 'node:fs';
import { messageOf } from '../../../base/issues/describe-value.js';
import type { Layout } from '../../../definition/compile-definition.js';
import { checkConvert, type ConvertFunctions } from '../../migrate/check-convert.js';
import { hashOf } from '../journal/journal-entries.js';
import { loadModule } from '../modules/load-schema.js';
import { CommandError } from '../terminal.js';

/** The module that `--convert` names. */
export interface ConvertModule {
  readonly functions: ConvertFunctions;
  /** The hash of its text, which has the constants that its functions use too. */
  readonly hash: string;
}

const defaultExportOf = (loaded: unknown): unknown => Reflect.get(Object(loaded), 'default');

export async function loadConvert(path: string, after: Layout): Promise<ConvertModule> {
  const loaded = await loadModule(path);
  // The exports of a CommonJS module may arrive as they are, or as the default export, with their own `default` inside.
  const exported = defaultExportOf(loaded) ?? loaded;
  const inner = defaultExportOf(exported);
  const convert = typeof inner === 'object' ? inner : exported;

  let functions: ConvertFunctions;
  try {
    functions = checkConvert(convert, after);
  } catch (error) {
    throw new CommandError(`The default export of ${path} can't be used: ${messageOf(error)}`);
  }
  if (functions.size === 0)
    throw new CommandError(`The default export of ${path} has no function for a field of the new schema.`);
  // A checkout on Windows may give the same module other line ends.
  return { functions, hash: hashOf(readFileSync(path, 'utf8').replaceAll('\r\n', '\n')) };
}
