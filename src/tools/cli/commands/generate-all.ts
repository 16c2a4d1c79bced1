// `mvschema generate --all` pairs the dictionaries in a folder with their records, and writes a module for each.

import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { messageOf } from '../../../base/issues/describe-value.js';
import { groupBy } from '../../../base/values/collections.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { describeCount, joinAndTruncate } from '../../audit/wording.js';
import { sortAndMergeNotesOfFiles, type Note } from '../../dictionary/notes.js';
import { looksLikeGeneratedModule } from '../../dictionary/print-schema.js';
import { isSameFile } from '../output/file-identity.js';
import { parseFolderEntryName, applicationOfRoutine, isIncludeName } from '../layouts/file-names.js';
import type { ImportRequest } from '../layouts/import-layout.js';
import { isFolder, type InputContext } from '../input/input.js';
import { FormError } from '../input/other-forms.js';
import { createInputGuard, readOutput } from '../output/output-file.js';
import { standardSelectionsIn } from '../layouts/read-layout.js';
import { mayBeSupportedFormat, readAllItems, openInput } from '../input/sources.js';
import { withoutTemplates } from '../layouts/t24-templates.js';
import { CommandError } from '../terminal.js';
import { generateOrCheckModule } from '../output/write-module.js';

/** A file or a subfolder in the input folder, or one STANDARD.SELECTION record inside such a file. */
interface FolderEntry {
  readonly path: string;
  /** The MultiValue file that the entry belongs to: `ORDERS` for both `D_ORDERS` and `ORDERS.jsonl`. */
  readonly file: string;
  readonly isDictionary: boolean;
  /** If several entries describe the same MultiValue file, the entry with the highest rank is used. */
  readonly rank?: number;
  /** The STANDARD.SELECTION record, if the entry stands for one. */
  readonly selection?: MarkedItem;
}

const ranks = { include: 0, selection: 1, routine: 2, dictionary: 3 };

/**
 * Generates a module in the folder `out` for each dictionary in the folder `request.path`. A dictionary that fails does
 * not stop the others. Returns `false` if any failed or, with `check`, if any module is stale.
 */
export async function generateAll(
  request: ImportRequest,
  out: string,
  check: boolean,
  context: InputContext,
): Promise<boolean> {
  const { terminal } = context;
  const listed = await listInputEntries(request.path, out);
  const entries = await identifyT24Layouts(await withoutTemplates(listed, context), context);
  const marked = entries.filter(({ isDictionary }) => isDictionary);
  // If no name marks an entry as a dictionary, as `D_ORDERS` does, every entry is taken for a dictionary.
  const dictionaries = marked.length > 0 ? marked : entries;
  if (dictionaries.length === 0) throw new CommandError(`${request.path} holds no dictionary.`);
  const beside = marked.length > 0 ? entries : [];
  const records = (request.sample === undefined ? beside : await listInputEntries(request.sample, out)).filter(
    ({ isDictionary }) => !isDictionary,
  );
  const samples = groupBy(records, ({ file }) => file);
  const protectInputs = createInputGuard([...listed, ...records].map(({ path }) => path));

  const failures: { file: string; cause: string }[] = [];
  const notes = new Map<string, readonly Note[]>();
  let done = 0;
  let sampled = 0;
  let isCurrent = true;
  // Module names that differ only in letter case are grouped, since they would be one file on Windows and macOS.
  for (const candidates of groupBy(dictionaries, ({ file }) => moduleFileNameOf(file).toLowerCase()).values()) {
    const [{ file }] = candidates;
    try {
      const rivals = await preferReadableEntries(
        candidates.filter(({ rank = 0 }) => candidates.every((other) => (other.rank ?? 0) <= rank)),
        context,
      );
      const found = await preferReadableEntries(samples.get(file) ?? [], context);
      const [{ path, selection } = candidates[0]] = rivals;
      for (const group of [rivals, found]) {
        if (group.length > 1)
          throw new CommandError(
            `${joinAndTruncate(group.map((entry) => entry.path))} all belong to that file. Move all but one away.`,
          );
      }
      const target = {
        out: join(out, moduleFileNameOf(file)),
        check,
        report: (given: readonly Note[]) => void notes.set(file, given),
      };
      protectInputs(target.out);
      if (
        !(await generateOrCheckModule(
          { ...request, path, selection, sample: found[0]?.path, name: file },
          target,
          context,
        ))
      )
        isCurrent = false;
      done++;
      sampled += found.length;
    } catch (error) {
      failures.push({ file, cause: error instanceof FormError ? `an input is ${error.form}` : messageOf(error) });
    }
  }

  for (const note of sortAndMergeNotesOfFiles(notes)) terminal.warn(`note: ${note}`);
  const described = new Set(dictionaries.map(({ file }) => file));
  const unused = records.filter(({ file }) => !described.has(file)).map(({ path }) => path);
  if (unused.length > 0 && !check) terminal.warn(`note: Found no dictionary for ${joinAndTruncate(unused)}.`);
  for (const [cause, group] of groupBy(failures, (failure) => failure.cause))
    terminal.warn(`No module for ${joinAndTruncate(group.map(({ file }) => file))}: ${cause}`);
  if (done === 0) throw new CommandError(`No dictionary in ${request.path} could be imported.`);
  const left = await findLeftoverModules(out, [...described].map(moduleFileNameOf));
  if (left.length > 0)
    terminal.warn(
      `note: ${joinAndTruncate(left)} in ${out}: generated, it seems, from no dictionary in ${request.path}. Delete what is left over.`,
    );
  if (!check) terminal.warn(`Wrote ${describeCount(done, 'module')} to ${out}, ${sampled} of them with a sample.`);
  return isCurrent && failures.length === 0;
}

/**
 * Returns the entries, ranked, with T24's layouts marked as dictionaries. The routine `BOX.FIELDS` becomes the
 * dictionary of `BOX`, and an export of STANDARD.SELECTION becomes one entry for each of its records.
 */
async function identifyT24Layouts(entries: readonly FolderEntry[], context: InputContext): Promise<FolderEntry[]> {
  const described = new Set(entries.flatMap(({ file, isDictionary }) => (isDictionary ? file : [])));
  const found: FolderEntry[][] = [];
  for (const entry of entries) {
    const { path, file } = entry;
    // If the folder has a dictionary for `BOX.FIELDS`, then `BOX.FIELDS` holds records and is not a routine.
    const mayBeLayout = !described.has(file);
    const application = mayBeLayout && !(await isFolder(path)) ? applicationOfRoutine(basename(path)) : undefined;
    const isSelection = mayBeLayout && /^(F[._])?STANDARD[._]SELECTION$/i.test(file);
    const selections =
      isSelection && (await mayBeSupportedFormat(path, context)) ? await readStandardSelections(path, context) : [];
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

async function readStandardSelections(path: string, context: InputContext): Promise<MarkedItem[]> {
  const input = await openInput(path, context);
  if (!('form' in input)) return standardSelectionsIn(await readAllItems(input));
  input.close();
  return [];
}

/** Returns the files in the folder `out` that look generated but are not among `modules`. */
async function findLeftoverModules(out: string, modules: readonly string[]): Promise<string[]> {
  const current = new Set(modules.map((name) => name.toLowerCase()));
  const left: string[] = [];
  for (const entry of existsSync(out) ? readdirSync(out, { withFileTypes: true }) : []) {
    if (!entry.isFile() || !entry.name.endsWith('.ts') || current.has(entry.name.toLowerCase())) continue;
    if (looksLikeGeneratedModule((await readOutput(join(out, entry.name))) ?? '')) left.push(entry.name);
  }
  return left.sort();
}

/**
 * Chooses among entries for the same MultiValue file by dropping those that can't be read, such as a hashed file that
 * lies beside its export. If none can be read, the first is kept, so that its fault is reported.
 */
async function preferReadableEntries(
  entries: readonly FolderEntry[],
  context: InputContext,
): Promise<readonly FolderEntry[]> {
  if (entries.length < 2) return entries;
  const readable: FolderEntry[] = [];
  for (const entry of entries) if (await mayBeSupportedFormat(entry.path, context)) readable.push(entry);
  return readable.length > 0 ? readable : entries.slice(0, 1);
}

/**
 * Returns the module's file name, such as `ORDERS.ts`. Unsafe characters become `_`, so that the name can't point
 * outside the output folder, or be that of a hidden file or a `.d.ts` file.
 */
const moduleFileNameOf = (file: string): string => `${file.replace(/^\.|[^\p{L}\p{N}._-]|\.(?=d$)/giu, '_')}.ts`;

/** Lists a folder's entries, except hidden files, `.ts` files and the output folder `out`. */
async function listInputEntries(folder: string, out: string): Promise<FolderEntry[]> {
  if (!(await isFolder(folder))) throw new CommandError(`With --all, ${folder} must be a folder.`);
  return readdirSync(folder)
    .sort()
    .filter((name) => !name.startsWith('.') && !name.endsWith('.ts') && !isSameFile(join(folder, name), out))
    .map((name) => ({ path: join(folder, name), ...parseFolderEntryName(name) }));
}
