import { readFileSync } from 'node:fs';
import { messageOf } from '../../../base/issues/describe-value.js';
import type { CompiledSchema } from '../../../definition/compile-definition.js';
import { parseConvertOption, type ConvertFunctions } from '../../migrate/check-convert.js';
import { hashOfText } from '../journal/journal-entries.js';
import { loadModule } from '../modules/load-schema.js';
import { CommandError } from '../terminal.js';

/** The module that `--convert` names. */
interface ConvertModule {
  readonly functions: ConvertFunctions;
  /** The hash of the module's whole source, so that an edit to a constant counts as much as an edit to a function. */
  readonly hash: string;
}

const defaultExportOf = (loaded: unknown): unknown => Reflect.get(Object(loaded), 'default');

/** Loads the module at `path`, and checks its functions against the fields of the new schema, `after`. */
export async function loadConvertModule(path: string, after: CompiledSchema): Promise<ConvertModule> {
  const loaded = await loadModule(path);
  // The functions may be in three places: `loaded.default` for an ES module, `loaded` itself for a CommonJS module, or
  // `loaded.default.default` for an ES module that was compiled to CommonJS.
  const exported = defaultExportOf(loaded) ?? loaded;
  const inner = defaultExportOf(exported);
  const convert = typeof inner === 'object' ? inner : exported;

  let functions: ConvertFunctions;
  try {
    functions = parseConvertOption(convert, after);
  } catch (error) {
    throw new CommandError(`The default export of ${path} can't be used: ${messageOf(error)}`);
  }
  if (functions.size === 0)
    throw new CommandError(`The default export of ${path} has no function for a field of the new schema.`);
  // CRLF is hashed as LF, since Git on Windows may change the line ends of the same module.
  return { functions, hash: hashOfText(readFileSync(path, 'utf8').replaceAll('\r\n', '\n')) };
}
