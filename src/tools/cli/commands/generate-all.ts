import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { messageOf } from '../../../base/issues/describe-value.js';
import { groupBy } from '../../../base/values/collections.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { countOf, listOf } from '../../audit/wording.js';
import { groupNotesOfFiles, type Note } from '../../dictionary/notes.js';
import { looksPrinted } from '../../dictionary/print-schema.js';
import { isSameFile } from '../output/file-identity.js';
import { readEntryName, applicationOfRoutine, isIncludeName } from '../layouts/file-names.js';
import type { ImportRequest } from '../layouts/import-layout.js';
import { isFolder, type InputContext } from '../input/input.js';
import { FormError } from '../input/other-forms.js';
import { createInputGuard, readOutput } from '../output/output-file.js';
import { selectionsIn } from '../layouts/read-layout.js';
import { isReadable, allItems, openInput } from '../input/sources.js';
import { withoutTemplates } from '../layouts/t24-templates.js';
import { CommandError } from '../terminal.js';
import { writeModule } from '../output/write-module.js';

interface Entry {
  readonly path: string;
  readonly file: string;
  readonly isDictionary: boolean;
  /** Of several layouts for one file, that of the highest rank is used. */
  readonly rank?: number;
  readonly selection?: MarkedItem;
}

const ranks = { include: 0, selection: 1, routine: 2, dictionary: 3 };

/** Generates a module for each dictionary in the folder `request.path`. One that fails does not stop the others. */
export async function generateAll(
  request: ImportRequest,
  out: string,
  check: boolean,
  context: InputContext,
): Promise<boolean> {
  const { terminal } = context;
  const listed = await entriesOf(request.path, out);
  const entries = await withT24Layouts(await withoutTemplates(listed, context), context);
  const marked = entries.filter(({ isDictionary }) => isDictionary);
  // Where no name says which is which, there are no records beside the dictionaries.
  const dictionaries = marked.length > 0 ? marked : entries;
  if (dictionaries.length === 0) throw new CommandError(`${request.path} holds no dictionary.`);
  const beside = marked.length > 0 ? entries : [];
  const records = (request.sample === undefined ? beside : await entriesOf(request.sample, out)).filter(
    ({ isDictionary }) => !isDictionary,
  );
  const samples = groupBy(records, ({ file }) => file);
  const protectInputs = createInputGuard([...listed, ...records].map(({ path }) => path));

  const failures: { file: string; cause: string }[] = [];
  const notes = new Map<string, readonly Note[]>();
  let done = 0;
  let sampled = 0;
  let isCurrent = true;
  // Names that differ only in case are one file on Windows and macOS.
  for (const candidates of groupBy(dictionaries, ({ file }) => moduleOf(file).toLowerCase()).values()) {
    const [{ file }] = candidates;
    try {
      const rivals = await preferReadable(
        candidates.filter(({ rank = 0 }) => candidates.every((other) => (other.rank ?? 0) <= rank)),
        context,
      );
      const found = await preferReadable(samples.get(file) ?? [], context);
      const [{ path, selection } = candidates[0]] = rivals;
      for (const group of [rivals, found]) {
        if (group.length > 1)
          throw new CommandError(`${listOf(group.map((entry) => entry.path))} are all for it. Move all but one away.`);
      }
      const target = {
        out: join(out, moduleOf(file)),
        check,
        report: (given: readonly Note[]) => void notes.set(file, given),
      };
      protectInputs(target.out);
      if (!(await writeModule({ ...request, path, selection, sample: found[0]?.path, name: file }, target, context)))
        isCurrent = false;
      done++;
      sampled += found.length;
    } catch (error) {
      failures.push({ file, cause: error instanceof FormError ? `an input is ${error.form}` : messageOf(error) });
    }
  }

  for (const note of groupNotesOfFiles(notes)) terminal.warn(`note: ${note}`);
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

/** Marks each .FIELDS routine as a dictionary, and gives an entry for each record in an export of STANDARD.SELECTION. */
async function withT24Layouts(entries: readonly Entry[], context: InputContext): Promise<Entry[]> {
  const described = new Set(entries.flatMap(({ file, isDictionary }) => (isDictionary ? file : [])));
  const found: Entry[][] = [];
  for (const entry of entries) {
    const { path, file } = entry;
    // A file with a dictionary of its own is records, whatever its name.
    const mayBeLayout = !described.has(file);
    const application = mayBeLayout && !(await isFolder(path)) ? applicationOfRoutine(basename(path)) : undefined;
    const isSelection = mayBeLayout && /^(F[._])?STANDARD[._]SELECTION$/i.test(file);
    const selections = isSelection && (await isReadable(path, context)) ? await readSelections(path, context) : [];
    if (application !== undefined) found.push([{ path, file: application, isDictionary: true, rank: ranks.routine }]);
    else if (selections.length === 0)
      found.push([{ ...entry, rank: isIncludeName(basename(path)) ? ranks.include : ranks.dictionary }]);
    else
      found.push(
        selections.map((selection) => ({
          path,
          file: selection._id,
          isDictionary: true,
          rank: ranks.selection,
          selection,
        })),
      );
  }
  return found.flat();
}

async function readSelections(path: string, context: InputContext): Promise<MarkedItem[]> {
  const input = await openInput(path, context);
  if (!('form' in input)) return selectionsIn(await allItems(input));
  input.close();
  return [];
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
    .filter((name) => !name.startsWith('.') && !name.endsWith('.ts') && !isSameFile(join(folder, name), out))
    .map((name) => ({ path: join(folder, name), ...readEntryName(name) }));
}
