import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { factsOf, type DictionaryFacts } from '../diff/dictionary-facts.js';
import type { Side } from '../diff/read-fields.js';
import { readSnapshots, startsSnapshot } from '../diff/snapshot-file.js';
import { snapshotOf } from '../diff/snapshot.js';
import { layoutOf } from '../../runtime/schema/layout-of.js';
import { displayName, isFolder, openFile, type InputContext } from './input.js';
import { loadSchemas } from './load-schema.js';
import { allItems, contentOf, openInput } from './sources.js';
import { CommandError } from './terminal.js';

/** The schemas of a module or a snapshot, by the names that they are exported under. */
export interface Schemas {
  readonly kind: 'module' | 'snapshot';
  readonly path: string;
  readonly schemas: ReadonlyMap<string, Side>;
}

export interface Dictionary {
  readonly kind: 'dictionary';
  readonly path: string;
  readonly facts: DictionaryFacts;
}

/** Reads one side of `diff`. A module is told by its name, since it must be run, and the others by what they hold. */
export async function readSide(path: string, context: InputContext): Promise<Schemas | Dictionary> {
  const name = displayName(path);
  const isFile = !(await isFolder(path));
  if (isFile && /\.[cm]?[jt]sx?$/.test(path)) {
    const layouts = Array.from(await loadSchemas(path), ([key, schema]) => [key, layoutOf(schema)] as const);
    const schemas = new Map(layouts.map(([key, layout]) => [key, { snapshot: snapshotOf(layout), layout }]));
    return { kind: 'module', path, schemas };
  }
  const file = isFile ? await openFile(path, context) : undefined;
  if (file && startsSnapshot(file.head)) {
    const bytes = await buffer(file.chunks);
    if (!isUtf8(bytes)) throw new CommandError(`${name} is not UTF-8. Restore it, or save it as UTF-8.`);
    const snapshots = readSnapshots(new TextDecoder().decode(bytes), name);
    return {
      kind: 'snapshot',
      path,
      schemas: new Map(Array.from(snapshots, ([key, snapshot]) => [key, { snapshot }])),
    };
  }

  // Every item has marks, so a dictionary's are never in doubt.
  const reading = { ...context, delimiters: undefined };
  const input = file ? contentOf(file, name, reading) : await openInput(path, reading);
  if ('form' in input) {
    input.close();
    const form = input.form.startsWith('a layout') ? 'an include or a table. Generate a module from it.' : input.form;
    throw new CommandError(`${name} is no .ts or .js module, snapshot or dictionary. It is ${form}`);
  }
  const items = await allItems(input);
  if (items.length === 0)
    throw new CommandError(`${name} is empty, or none of it could be read. Give a module, a snapshot or a dictionary.`);
  return { kind: 'dictionary', path, facts: factsOf(items) };
}
