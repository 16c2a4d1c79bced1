import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { messageOf } from '../../base/issues/describe-value.js';
import { groupBy } from '../../base/values/collections.js';
import { countOf, listOf } from '../audit/wording.js';
import { looksPrinted } from '../dictionary/print-schema.js';
import { readEntryName } from './file-names.js';
import type { ImportRequest } from './import-layout.js';
import { isFolder, type InputContext } from './input.js';
import { FormError } from './other-forms.js';
import { readOutput } from './output-file.js';
import { isReadable } from './sources.js';
import { CommandError } from './terminal.js';
import { writeModule } from './write-module.js';

interface Entry {
  readonly path: string;
  readonly file: string;
  readonly isDictionary: boolean;
}

/** Generates a module for each dictionary in the folder `request.path`. One that fails does not stop the others. */
export async function generateAll(
  request: ImportRequest,
  out: string,
  check: boolean,
  context: InputContext,
): Promise<boolean> {
  const { terminal } = context;
  const entries = await entriesOf(request.path, out);
  const marked = entries.filter(({ isDictionary }) => isDictionary);
  // Where no name says which is which, there are no records beside the dictionaries.
  const dictionaries = marked.length > 0 ? marked : entries;
  if (dictionaries.length === 0) throw new CommandError(`${request.path} holds no dictionary.`);
  const beside = marked.length > 0 ? entries : [];
  const records = (request.sample === undefined ? beside : await entriesOf(request.sample, out)).filter(
    ({ isDictionary }) => !isDictionary,
  );
  const samples = groupBy(records, ({ file }) => file);

  const failures: { file: string; cause: string }[] = [];
  let [done, sampled, isCurrent] = [0, 0, true];
  // Names that differ only in case are one file on Windows and macOS.
  for (const candidates of groupBy(dictionaries, ({ file }) => moduleOf(file).toLowerCase()).values()) {
    const [{ file }] = candidates;
    try {
      const rivals = await preferReadable(candidates, context);
      const found = await preferReadable(samples.get(file) ?? [], context);
      const [{ path } = candidates[0]] = rivals;
      for (const group of [rivals, found]) {
        if (group.length > 1)
          throw new CommandError(`${listOf(group.map((entry) => entry.path))} are all for it. Move all but one away.`);
      }
      const target = { out: join(out, moduleOf(file)), check, label: `note: ${file}:` };
      if (!(await writeModule({ ...request, path, sample: found[0]?.path, name: file }, target, context)))
        isCurrent = false;
      done++;
      sampled += found.length;
    } catch (error) {
      failures.push({ file, cause: error instanceof FormError ? `an input is ${error.form}` : messageOf(error) });
    }
  }

  const described = new Set(dictionaries.map(({ file }) => file));
  const unused = records.filter(({ file }) => !described.has(file)).map(({ path }) => path);
  if (unused.length > 0 && !check) terminal.warn(`note: Found no dictionary for ${listOf(unused)}.`);
  for (const [cause, group] of groupBy(failures, (failure) => failure.cause))
    terminal.warn(`No module for ${listOf(group.map(({ file }) => file))}: ${cause}`);
  if (done === 0) throw new CommandError(`No dictionary in ${request.path} could be imported.`);
  const left = await leftOver(out, [...described].map(moduleOf));
  if (left.length > 0)
    terminal.warn(
      `note: ${listOf(left)} in ${out}: generated, it seems, from no dictionary in ${request.path}. Delete what is left over.`,
    );
  if (!check) terminal.warn(`Wrote ${countOf(done, 'module')} to ${out}, ${sampled} of them with a sample.`);
  return isCurrent && failures.length === 0;
}

/** The generated modules in a folder, other than those named. */
async function leftOver(out: string, modules: readonly string[]): Promise<string[]> {
  const current = new Set(modules.map((name) => name.toLowerCase()));
  const left: string[] = [];
  for (const entry of existsSync(out) ? readdirSync(out, { withFileTypes: true }) : []) {
    if (!entry.isFile() || !entry.name.endsWith('.ts') || current.has(entry.name.toLowerCase())) continue;
    if (looksPrinted((await readOutput(join(out, entry.name))) ?? '')) left.push(entry.name);
  }
  return left.sort();
}

/** An export may lie beside the hashed file that it was made from. */
async function preferReadable(entries: readonly Entry[], context: InputContext): Promise<readonly Entry[]> {
  if (entries.length < 2) return entries;
  const readable: Entry[] = [];
  for (const entry of entries) if (await isReadable(entry.path, context)) readable.push(entry);
  return readable.length > 0 ? readable : entries.slice(0, 1);
}

/** A file's name stays text: it can't leave the folder or hide in it. */
const moduleOf = (file: string): string => `${file.replace(/^\.|[^\p{L}\p{N}._-]|\.(?=d$)/giu, '_')}.ts`;

async function entriesOf(folder: string, out: string): Promise<Entry[]> {
  if (!(await isFolder(folder))) throw new CommandError(`With --all, ${folder} must be a folder.`);
  return readdirSync(folder)
    .sort()
    .filter((name) => !name.startsWith('.') && !name.endsWith('.ts') && resolve(folder, name) !== resolve(out))
    .map((name) => ({ path: join(folder, name), ...readEntryName(name) }));
}
