// A T24 source folder holds the template `BOX`, which is a BASIC program, beside the routine `BOX.FIELDS`.

import { basename } from 'node:path';
import { codeLines } from '../../dictionary/basic/code-lines.js';
import { splitLine } from '../../dictionary/basic/parse-include.js';
import { applicationOfRoutine } from './file-names.js';
import { isFolder, openFile, type InputContext } from '../input/input.js';

interface NamedEntry {
  readonly path: string;
  readonly file: string;
  readonly isDictionary: boolean;
}

const programStart = /^(?:(?:SUBROUTINE|PROGRAM|FUNCTION|[$#][A-Z]+)\s+\S|Table\.\w+\s*=)/i;

/** The entries of a folder, without each BASIC program that is named like a file whose layout is among them. */
export async function withoutTemplates<TEntry extends NamedEntry>(
  entries: readonly TEntry[],
  context: InputContext,
): Promise<TEntry[]> {
  const withRoutine = new Set(entries.flatMap(({ path }) => applicationOfRoutine(basename(path)) ?? []));
  const withDictionary = new Set(entries.flatMap(({ file, isDictionary }) => (isDictionary ? file : [])));
  const kept: TEntry[] = [];
  for (const entry of entries) {
    const name = basename(entry.path).replace(/\.(b|txt)$/i, '');
    // The whole name counts too, since an application may be called `RATE.TABLE` or `RATE.DATA`.
    const names = entry.isDictionary ? [name] : [name, entry.file];
    const mayBeTemplate = names.some((file) => withRoutine.has(file) || withDictionary.has(file));
    if (!mayBeTemplate || !(await isProgram(entry.path, context))) kept.push(entry);
  }
  return kept;
}

async function isProgram(path: string, context: InputContext): Promise<boolean> {
  try {
    if (await isFolder(path)) return false;
    const { head, close } = await openFile(path, context);
    close();
    for (const { statements } of codeLines(head, splitLine)) {
      const first = statements.find((statement) => statement !== '');
      if (first !== undefined) return programStart.test(first);
    }
  } catch {
    // A file that can't be opened is reported with its own module, and does not stop the others.
  }
  return false;
}
