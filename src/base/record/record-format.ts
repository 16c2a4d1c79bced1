import type { Problem } from '../issues/issue.js';
import { charsetOf, type Charset, type EncodingName } from './charset.js';
import { latin1Delimiters, checkedMarkPattern, type Delimiters } from './delimiters.js';
import { decodeText, encodeText, sqlNullByte } from './system-bytes.js';

/**
 * How a record is laid out in a string. A record in bytes is handled as a string of one character
 * per byte, with a `charset` for its cells, so bytes that aren't written to are never converted.
 */
export interface RecordFormat extends Delimiters {
  readonly anyMark: RegExp;
  /** Finds a mark, or a character that may be an {@link escapedByte}. Text with neither can skip the slower checks. */
  readonly suspect: RegExp;
  readonly charset: Charset | undefined;
  /** How the SQL null is stored; such a cell reads as empty. It is `''` in encodings where byte 128 is a character. */
  readonly sqlNull: string;
  /** Whether these marks are the default ones because the caller named no `delimiters`. */
  readonly isAssumed: boolean;
}

/** Finds a byte that was not valid text. A store that returns strings keeps such a byte as U+DC00 plus the byte. */
const escapedByte = /[\udc80-\udcff]/u;

const textFormats = /* @__PURE__ */ new WeakMap<Delimiters, RecordFormat>();

/**
 * The default marks, as an object of their own, so that `textFormat()` can be told from `textFormat(latin1Delimiters)`.
 */
const assumedDelimiters = /* @__PURE__ */ Object.create(latin1Delimiters) as Delimiters;

/** Returns the format of a record that is given as a string with these marks. */
export function textFormat(delimiters = assumedDelimiters): RecordFormat {
  let format = textFormats.get(delimiters);
  if (format === undefined) {
    const anyMark = checkedMarkPattern(delimiters);
    const { rm, am, vm, svm } = delimiters;
    format = {
      rm,
      am,
      vm,
      svm,
      anyMark,
      suspect: new RegExp(anyMark.source.replace(']', '\\udc80-\\udcff]')),
      charset: undefined,
      // The SQL null is byte 128, which a store returns as an escaped byte.
      sqlNull: '\udc80',
      isAssumed: delimiters === assumedDelimiters,
    };
    textFormats.set(delimiters, format);
  }
  return format;
}

/** Returns the format of a record that is given as bytes in this encoding. */
export function byteFormat(encoding: EncodingName = 'utf-8'): RecordFormat {
  const charset = charsetOf(encoding);
  return { ...textFormat(), charset, sqlNull: charset.hasSystemBytes ? sqlNullByte : '' };
}

export function isEmptyCell({ sqlNull }: RecordFormat, stored: string): boolean {
  return stored === '' || stored === sqlNull;
}

const containsMark: Problem = { code: 'contains_mark', cause: 'must not hold a mark' };
const containsLatin1Mark: Problem = {
  code: 'contains_mark',
  cause:
    'must not hold a mark, and here ü, ý, þ and ÿ, or whichever letters have their bytes, are marks; to store them, use unicodeDelimiters, or encodeBytes with UTF-8',
};
const unencodable: Problem = { code: 'unencodable', cause: 'holds a character that the encoding does not have' };

/**
 * Encodes the text of a cell for storing. Returns a problem if it holds a mark, or a character that the encoding lacks.
 */
export function encodeCellText(format: RecordFormat, text: string): string | Problem {
  const stored = format.charset === undefined ? text : encodeText(format.charset, text);
  if (stored === undefined) return unencodable;
  if (!format.anyMark.test(stored)) return stored;
  return format.svm === latin1Delimiters.svm ? containsLatin1Mark : containsMark;
}

/**
 * Returns the problem that keeps new text from being stored, if any. Unlike {@link encodeCellText}, it also refuses an
 * {@link escapedByte}.
 */
export function checkStorableText(format: RecordFormat, text: string): Problem | undefined {
  if (format.charset === undefined && !format.suspect.test(text)) return undefined;
  const stored = encodeCellText(format, text);
  if (typeof stored !== 'string') return stored;
  return escapedByte.test(text) ? unencodable : undefined;
}

const severalValues: Problem = { code: 'unexpected_multivalue', cause: 'holds several values where one is declared' };
const recordMark: Problem = { code: 'unreadable', cause: 'holds a record mark' };
const invalidEncoding: Problem = {
  code: 'invalid_encoding',
  cause: 'holds bytes that are not text in this encoding; name the right one',
};

/**
 * Whether {@link decodeCellText} would return every value of this record unchanged, so that a reader can skip it. Testing the
 * whole record once is cheaper than testing each cell.
 */
export function needsNoDecoding({ charset, svm, rm }: RecordFormat, record: string): boolean {
  return charset === undefined && !record.includes(svm) && !record.includes(rm) && !escapedByte.test(record);
}

/** Decodes a stored cell into text. Returns a problem if the cell holds a mark, or bytes that are not valid text. */
export function decodeCellText(format: RecordFormat, stored: string): string | Problem {
  if (format.suspect.test(stored)) {
    if (stored.includes(format.vm) || stored.includes(format.svm)) return severalValues;
    if (stored.includes(format.rm)) return recordMark;
    if (escapedByte.test(stored)) return invalidEncoding;
  }
  return format.charset === undefined ? stored : (decodeText(format.charset, stored) ?? invalidEncoding);
}

/** Stored text with `^`, `]` and `|` for its marks, for people to read. */
export function showMarks(stored: string, { am, vm, svm }: Delimiters): string {
  return stored.replaceAll(am, '^').replaceAll(vm, ']').replaceAll(svm, '|');
}
