import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { mapSchemas, type Catalog } from '../../diff/catalog.js';
import { readDictionaryFacts, readT24Facts, type DictionaryFacts } from '../../diff/dictionary-facts.js';
import type { Side } from '../../diff/read-fields.js';
import { parseSnapshotCatalog, looksLikeSnapshotFile } from '../../diff/snapshot-file.js';
import { displayName, isFolder, openInputFile, type InputContext } from '../input/input.js';
import { loadCatalog } from '../modules/load-catalog.js';
import { isFolderOfModules, hasModuleExtension } from '../modules/module-folder.js';
import { readDictionaryFile } from '../layouts/open-dictionary.js';
import { FormError } from '../input/other-forms.js';
import { planLayoutText, planIfStandardSelection } from '../layouts/read-layout.js';
import { dictionaryNameOf, readStoreFile, dataFileOf } from '../input/read-store.js';
import { readAllItems, openInput } from '../input/sources.js';
import { CommandError } from '../terminal.js';

/** The schemas and subroutines of a module, a folder of modules or a snapshot. */
export interface Schemas extends Catalog<Side> {
  readonly kind: 'module' | 'folder' | 'snapshot';
  readonly path: string;
}

export interface Dictionary {
  readonly kind: 'dictionary';
  readonly path: string;
  readonly facts: DictionaryFacts;
}

/**
 * Reads the old or the new argument of `diff`. A module is recognised by its file name, since it has to be run. A
 * snapshot or a dictionary is recognised by its content.
 */
export async function loadSchemasOrDictionary(
  path: string,
  given: InputContext,
  layout?: string,
): Promise<Schemas | Dictionary> {
  // With `--store`, an argument names a file in the database, unless it looks like a path: it has a slash, or the
  // extension of a module or a snapshot.
  if (given.store && !/^-$|[/\\]|\.(json|[cm]?[jt]sx?)$/.test(path)) {
    const file = dictionaryNameOf(path);
    const items = await readAllItems(readStoreFile(given.store, file, given.terminal));
    if (items.length === 0)
      throw new CommandError(
        `The store has nothing in ${file}. Check the name of the file, or write a file on disk as ./${path}.`,
      );
    return { kind: 'dictionary', path: dataFileOf(path), facts: readDictionaryFacts(items) };
  }
  const context = { ...given, store: undefined };
  const name = displayName(path);
  const isFile = !(await isFolder(path));
  if (isFile ? hasModuleExtension(path) : isFolderOfModules(path))
    return { kind: isFile ? 'module' : 'folder', path, ...(await loadCatalog(path, given.terminal)) };
  const file = isFile ? await openInputFile(path, context) : undefined;
  if (file && looksLikeSnapshotFile(file.head)) {
    const bytes = await buffer(file.chunks);
    if (!isUtf8(bytes)) throw new CommandError(`${name} is not UTF-8. Restore it, or save it as UTF-8.`);
    const catalog = parseSnapshotCatalog(new TextDecoder().decode(bytes), name);
    return { kind: 'snapshot', path, ...mapSchemas(catalog, (snapshot) => ({ snapshot })) };
  }

  // `--delimiters` is for the records. A dictionary's marks can always be detected, since every item has some.
  const reading = { ...context, delimiters: undefined };
  const input = file ? readDictionaryFile(file, name, reading) : await openInput(path, reading);
  if ('form' in input) {
    const notASide = (form: string): Error =>
      new CommandError(`${name} is no .ts or .js module, snapshot or dictionary. It is ${form}`);
    const plan = await planLayoutText(input, name, layout, reading).catch((error: unknown) => {
      throw error instanceof FormError ? notASide(error.form) : error;
    });
    if (!('named' in plan)) throw notASide('an include or a table. Generate a module from it.');
    for (const doubt of plan.doubts) given.terminal.warn(`note: ${name}: ${doubt}`);
    return { kind: 'dictionary', path, facts: readT24Facts(plan) };
  }
  const items = await readAllItems(input);
  if (items.length === 0)
    throw new CommandError(`${name} is empty, or none of it could be read. Give a module, a snapshot or a dictionary.`);
  const selected = planIfStandardSelection(items, layout);
  return { kind: 'dictionary', path, facts: selected ? readT24Facts(selected) : readDictionaryFacts(items) };
}
