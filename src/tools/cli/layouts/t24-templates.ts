// A T24 source folder holds the template `BOX`, which is a BASIC program, beside the routine `BOX.FIELDS`. `generate
// --all` must not take such a template for the records of `BOX`.

import { basename } from 'node:path';
import { codeLines } from '../../dictionary/basic/code-lines.js';
import { splitIntoStatementsAndComment } from '../../dictionary/basic/parse-include.js';
import { applicationOfRoutine } from './file-names.js';
import { isFolder, openInputFile, type InputContext } from '../input/input.js';

interface NamedEntry {
  readonly path: string;
  readonly file: string;
  readonly isDictionary: boolean;
}

const programStart = /^(?:(?:SUBROUTINE|PROGRAM|FUNCTION|[$#][A-Z]+)\s+\S|Table\.\w+\s*=)/i;

/**
 * Returns a folder's entries without the templates. A template is a BASIC program that has the name of a file whose
 * .FIELDS routine or dictionary is also among the entries.
 */
export async function withoutTemplates<TEntry extends NamedEntry>(
  entries: readonly TEntry[],
  context: InputContext,
): Promise<TEntry[]> {
  const withRoutine = new Set(entries.flatMap(({ path }) => applicationOfRoutine(basename(path)) ?? []));
  const withDictionary = new Set(entries.flatMap(({ file, isDictionary }) => (isDictionary ? file : [])));
  const kept: TEntry[] = [];
  for (const entry of entries) {
    const name = basename(entry.path).replace(/\.(b|txt)$/i, '');
    // The name is also tried with its suffix, since in an application called `RATE.TABLE` or `RATE.DATA` the suffix is
    // part of the name.
    const names = entry.isDictionary ? [name] : [name, entry.file];
    const mayBeTemplate = names.some((file) => withRoutine.has(file) || withDictionary.has(file));
    if (!mayBeTemplate || !(await isBasicProgram(entry.path, context))) kept.push(entry);
  }
  return kept;
}

async function isBasicProgram(path: string, context: InputContext): Promise<boolean> {
  try {
    if (await isFolder(path)) return false;
    const { head, close } = await openInputFile(path, context);
    close();
    for (const { statements } of codeLines(head, splitIntoStatementsAndComment)) {
      const first = statements.find((statement) => statement !== '');
      if (first !== undefined) return programStart.test(first);
    }
  } catch {
    // The entry is kept. The error comes up again when its module is generated, where it does not stop other modules.
  }
  return false;
}
