import { dirname } from 'node:path';
import { DataValidationError } from '../../../base/issues/errors.js';
import { createIssue, type Problem } from '../../../base/issues/issue.js';
import { charsetOf, type Charset } from '../../../base/record/charset.js';
import { unicodeDelimiters, type Delimiters } from '../../../base/record/delimiters.js';
import { toStored } from '../../../base/record/store-text.js';
import { textMark } from '../../../base/record/system-bytes.js';
import type { Plan } from '../../migrate/plan.js';
import { isSameFile } from '../output/file-identity.js';
import { isFolder, type InputContext } from '../input/input.js';
import type { Report, Summary } from './migrate-report.js';
import { openRecords, withProgress } from '../input/sources.js';
import { CommandError } from '../terminal.js';
import { findFile, writeWhole } from '../output/write-whole.js';

/** Refuses an `--out` that is an input by any name, or that is inside one and would be taken for a record. */
export function protectExport(out: string, inputs: readonly string[]): void {
  for (let { path } = findFile(out, '--out'); path !== dirname(path); path = dirname(path)) {
    const input = inputs.find((name) => isSameFile(name, path));
    if (input !== undefined) throw new CommandError(`--out would write over the input ${input}. Name another file.`);
  }
}

const unsureId: Problem = {
  code: 'invalid_encoding',
  cause: 'has an id that is not text in this encoding; name the right one',
};
const otherMarks: Problem = {
  code: 'invalid_encoding',
  cause:
    'would be written with other marks than the records before it. Migrate strings apart from nested arrays and XML, or give --encoding',
};

/** Why a line can't be read, in words that quote none of it. */
const unquoted = (cause: string): string =>
  cause.startsWith('the XML ')
    ? 'the XML is not a sound row. It may hold a secret, so only check says why'
    : cause.replace(/ \(found ".*/s, '');

/**
 * The readers take an id that is not text for Latin-1, and read both spellings of the text mark alike. Either would
 * change bytes, so this collects the first in `undecoded`, and leaves the second as bytes.
 */
function exactly(charset: Charset, undecoded: Set<string>): Charset {
  if (charset === charsetOf('latin1')) return charset;
  return {
    ...charset,
    decode(stored) {
      const text = charset.decode(stored);
      if (text?.includes(textMark) === false) return text;
      undecoded.add(stored);
      return undefined;
    },
  };
}

/** Tries each record of an export. If there is an `out`, and no record would be missing from it, it gets them all. */
export async function migrateExport(
  input: string,
  out: string | undefined,
  plan: Plan,
  report: Report,
  context: InputContext,
): Promise<Summary> {
  const counts = { records: 0, due: 0, rejected: 0 };
  const undecoded = new Set<string>();
  const charset = context.charset ?? ((await isFolder(input)) ? charsetOf('utf-8') : undefined);
  // What was read with --encoding is written so that the same option reads it.
  const bytesIn = context.delimiters === unicodeDelimiters ? undefined : context.charset;
  const source = await openRecords(input, {
    ...context,
    charset: charset && exactly(charset, undecoded),
    reject(place, cause) {
      counts.rejected++;
      context.reject(place, plan.hasSecrets ? unquoted(cause) : cause);
    },
  });
  // Other cells keep their bytes whatever those mean, but a cipher and `convert` must be given text.
  const reader = plan.convert.size > 0 ? 'convert' : 'the cipher';
  let needsEncoding =
    !charset && (plan.convert.size > 0 || plan.pairs.some(({ from, to }) => !from.cipher !== !to.cipher));
  let marks: Delimiters | undefined;
  const isWhole = (): boolean => !report.hasRefused() && counts.rejected === 0;

  async function convertAll(write?: (text: string) => void): Promise<boolean> {
    for await (const batch of withProgress(source, context.terminal)) {
      let lines = '';
      for (const item of batch) {
        const { _id, delimiters } = item;
        counts.records++;
        if (needsEncoding && delimiters !== unicodeDelimiters && /[\x80-\xfb]/.test(item.record)) {
          needsEncoding = false;
          context.terminal.warn(
            `note: the record ${JSON.stringify(_id)} is not ASCII. If the export has a character for each stored byte, give --encoding, or ${reader} gets the wrong text.`,
          );
        }
        try {
          if (undecoded.has(_id)) throw new DataValidationError([createIssue(unsureId, [])]);
          const record = report.attempt(item);
          if (record === undefined) continue;
          const line =
            bytesIn && delimiters === unicodeDelimiters
              ? { _id: toStored(_id, bytesIn), record: toStored(record, bytesIn) }
              : { _id, record };
          // With `bytesIn`, every line has Latin-1 marks.
          if (!bytesIn && /[\xfc-\xfe\uf8fc-\uf8fe]/.test(record) && (marks ??= delimiters) !== delimiters)
            throw new DataValidationError([createIssue(otherMarks, [])]);
          if (record !== item.record) counts.due++;
          if (write) lines += `${JSON.stringify(line)}\n`;
        } catch (error) {
          if (!(error instanceof DataValidationError)) throw error;
          report.refuse(_id, error.issues);
        }
      }
      undecoded.clear();
      if (isWhole()) write?.(lines);
      await report.flush();
    }
    return isWhole();
  }

  await (out === undefined ? convertAll() : writeWhole(out, '--out', undefined, convertAll));
  const isWritten = out !== undefined && isWhole();
  return {
    ...counts,
    action: isWritten ? 'exported' : 'none',
    isUndo: false,
    written: isWritten ? counts.due : 0,
    left: new Map(),
    noted: new Map(),
  };
}
