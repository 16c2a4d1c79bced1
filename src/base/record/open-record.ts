import { describeKind } from '../issues/describe-value.js';
import { refuse } from '../issues/errors.js';
import { createIssue, type Issue, type Problem } from '../issues/issue.js';
import { toByteString, isBytes } from './charset.js';
import { checkLimits, maxRecordSize, recordTooLarge } from './limits.js';
import { fromMvRecord } from './mv-record.js';
import { textFormat, type RecordFormat } from './record-format.js';

/**
 * A record as one string, whether it was given as a string, as bytes or as nested arrays. If there are `issues`, `text`
 * is empty.
 */
export interface OpenRecord {
  readonly text: string;
  readonly format: RecordFormat;
  readonly issues: Issue[];
}

export const unexpectedUnicodeMarks: Problem = {
  code: 'invalid_encoding',
  cause: "has other marks than the default; give unicodeDelimiters as the option 'delimiters'",
};

/**
 * Whether a record seems to use `unicodeDelimiters` although the caller named no delimiters. Read with the default
 * marks, all of such a record would end up in attribute 1.
 */
export const hasUnexpectedUnicodeMarks = (record: string, { isAssumed, am }: RecordFormat): boolean =>
  isAssumed && !record.includes(am) && /[\uf8fc-\uf8fe]/.test(record);

/**
 * Turns a record into one string in `format`, and checks the size limits. A format with a `charset` takes bytes, a
 * format without one takes a string, and both take nested arrays. Throws for any other argument.
 */
export function normalizeRecord(record: unknown, format: RecordFormat): OpenRecord {
  const issues: Issue[] = [];
  let text = '';
  if (format.charset === undefined && typeof record === 'string') {
    text = record;
    if (hasUnexpectedUnicodeMarks(text, format)) issues.push(createIssue(unexpectedUnicodeMarks, []));
  } else if (format.charset !== undefined && isBytes(record)) {
    if (record.length > maxRecordSize) issues.push(createIssue(recordTooLarge, []));
    else text = toByteString(record);
  } else if (Array.isArray(record)) {
    text = fromMvRecord(record, format, issues);
    const misuse = issues.find((issue) => issue.code === 'invalid_type');
    if (misuse !== undefined) refuse(misuse.message);
  } else {
    const found = isBytes(record) ? 'bytes' : describeKind(record);
    refuse(`The record must be a string (for encode), bytes (for encodeBytes) or an MvRecord (found ${found}).`);
  }
  const problem = checkLimits(text, format);
  if (problem !== undefined) issues.push(createIssue(problem, []));
  return { text: issues.length === 0 ? text : '', format, issues };
}

/**
 * Like {@link normalizeRecord}, for a record that will only be read. The cells of nested arrays may hold a character that is
 * a mark in `format`, such as `ü`. The arrays are then joined with private-use characters that no cell holds.
 */
export function normalizeRecordToRead(record: unknown, format: RecordFormat): OpenRecord {
  let opened = normalizeRecord(record, format);
  for (let code = 0xf8ff; code > 0xf800 && opened.issues.some((issue) => issue.code === 'contains_mark'); code -= 4) {
    const mark = (level: number): string => String.fromCharCode(code - level);
    opened = normalizeRecord(record, textFormat({ rm: mark(0), am: mark(1), vm: mark(2), svm: mark(3) }));
  }
  return opened;
}
