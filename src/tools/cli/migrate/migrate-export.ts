// `mvschema migrate` without `--store`: converts the records of an export, and writes them to `--out` as JSON Lines.

import { dirname } from 'node:path';
import { DataValidationError } from '../../../base/issues/errors.js';
import { createIssue, type Problem } from '../../../base/issues/issue.js';
import { charsetOf, type Charset } from '../../../base/record/charset.js';
import { unicodeDelimiters, type Delimiters } from '../../../base/record/delimiters.js';
import { recordTextToBytes } from '../../../base/record/store-text.js';
import { textMark } from '../../../base/record/system-bytes.js';
import type { MigrationPlan } from '../../migrate/plan.js';
import { isSameFile } from '../output/file-identity.js';
import { isFolder, type InputContext } from '../input/input.js';
import type { Report, Summary } from './migrate-report.js';
import { openRecords, withProgress } from '../input/sources.js';
import { CommandError } from '../terminal.js';
import { resolvePlainFile, writeAtomically } from '../output/write-whole.js';

/** Throws if `out` is one of `inputs` under any name, or is inside an input folder, where it would become a record. */
export function refuseOutputWithinInputs(out: string, inputs: readonly string[]): void {
  for (let { path } = resolvePlainFile(out, '--out'); path !== dirname(path); path = dirname(path)) {
    const input = inputs.find((name) => isSameFile(name, path));
    if (input !== undefined) throw new CommandError(`--out would write over the input ${input}. Name another file.`);
  }
}

const undecodableId: Problem = {
  code: 'invalid_encoding',
  cause: 'has an id that is not text in this encoding; name the right one',
};
const mixedMarks: Problem = {
  code: 'invalid_encoding',
  cause:
    'would be written with other marks than the records before it. Migrate strings apart from nested arrays and XML, or give --encoding',
};

/** Returns the cause for rejecting a line without any text quoted from that line, which may hold a secret. */
const withoutQuotedData = (cause: string): string =>
  cause.startsWith('the XML ')
    ? 'the XML is not a sound row. It may hold a secret, so only check says why'
    : cause.replace(/ \(found ".*/s, '');

/**
 * Wraps a charset so that the migration can't change bytes unnoticed. Its `decode` fails, and adds the bytes to
 * `undecoded`, in two cases:
 * - The bytes are not valid text. The readers would take such an id for Latin-1, so the caller uses `undecoded` to
 *   refuse the record.
 * - The bytes decode to U+F8FB, the text mark, which would be written back as the single byte 251. Left undecoded, they
 *   are written back as they were.
 */
function losslessCharset(charset: Charset, undecoded: Set<string>): Charset {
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

/**
 * Converts each record of an export and reports the result. The file `out`, if given, is written only if every record
 * could be read and converted.
 */
export async function migrateExport(
  input: string,
  out: string | undefined,
  plan: MigrationPlan,
  report: Report,
  context: InputContext,
): Promise<Summary> {
  const counts = { records: 0, due: 0, rejected: 0 };
  const undecoded = new Set<string>();
  const charset = context.charset ?? ((await isFolder(input)) ? charsetOf('utf-8') : undefined);
  // Records that were decoded with --encoding are encoded again, so that the same option reads the output.
  const outputCharset = context.delimiters === unicodeDelimiters ? undefined : context.charset;
  const source = await openRecords(input, {
    ...context,
    charset: charset && losslessCharset(charset, undecoded),
    reject(place, cause) {
      counts.rejected++;
      context.reject(place, plan.hasSecrets ? withoutQuotedData(cause) : cause);
    },
  });
  // Without an encoding, most cells are safe, since their bytes are copied. But a cipher or a `convert` function needs
  // decoded text, so the first record that is not ASCII gets a warning.
  const reader = plan.convert.size > 0 ? 'convert' : 'the cipher';
  let needsEncoding =
    !charset && (plan.convert.size > 0 || plan.pairs.some(({ from, to }) => !from.cipher !== !to.cipher));
  let marks: Delimiters | undefined;
  const hasEveryRecord = (): boolean => !report.hasRefused() && counts.rejected === 0;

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
          if (undecoded.has(_id)) throw new DataValidationError([createIssue(undecodableId, [])]);
          const record = report.attempt(item);
          if (record === undefined) continue;
          const line =
            outputCharset && delimiters === unicodeDelimiters
              ? { _id: recordTextToBytes(_id, outputCharset), record: recordTextToBytes(record, outputCharset) }
              : { _id, record };
          // All lines of the output must use the same marks. With `outputCharset` they do: the marks are always
          // Latin-1.
          if (!outputCharset && /[\xfc-\xfe\uf8fc-\uf8fe]/.test(record) && (marks ??= delimiters) !== delimiters)
            throw new DataValidationError([createIssue(mixedMarks, [])]);
          if (record !== item.record) counts.due++;
          if (write) lines += `${JSON.stringify(line)}\n`;
        } catch (error) {
          if (!(error instanceof DataValidationError)) throw error;
          report.refuse(_id, error.issues);
        }
      }
      undecoded.clear();
      if (hasEveryRecord()) write?.(lines);
      await report.flush();
    }
    return hasEveryRecord();
  }

  await (out === undefined ? convertAll() : writeAtomically(out, '--out', undefined, convertAll));
  const isWritten = out !== undefined && hasEveryRecord();
  return {
    ...counts,
    action: isWritten ? 'exported' : 'none',
    isUndo: false,
    written: isWritten ? counts.due : 0,
    left: new Map(),
    noted: new Map(),
  };
}
