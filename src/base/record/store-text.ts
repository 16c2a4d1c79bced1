import { DataValidationError } from '../issues/errors.js';
import { addIssue, createIssue, type Issue, type Problem } from '../issues/issue.js';
import type { Charset } from './charset.js';
import { decodeText, encodeText, textMark } from './system-bytes.js';

// Converts between the bytes that a database keeps, held as a string of one character per byte, and the string with
// `unicodeDelimiters` that a store returns.

/** A mark of `unicodeDelimiters` is its byte plus this offset: the attribute mark, 0xFE, is U+F8FE. */
const markOffset = 0xf800;
/** A byte that is not valid text becomes the lone surrogate at this offset plus the byte, so it can be written back. */
const escapeOffset = 0xdc00;
const anyMark = /[\uf8fc-\uf8ff]/;

const offsetCharacter = (character: string, offset: number): string =>
  String.fromCharCode(character.charCodeAt(0) + offset);
const offsetCharacters = (text: string, offset: number): string =>
  text.replace(/[^]/g, (character) => offsetCharacter(character, offset));

/** Turns stored bytes into a string with `unicodeDelimiters`. Bytes that are not valid text are escaped, not lost. */
export function bytesToRecordText(stored: string, charset: Charset): string {
  return stored.replace(/([\xfc-\xff])|[\x80-\xfb]+/g, (run, mark?: string) => {
    if (mark !== undefined) return offsetCharacter(mark, markOffset);
    const text = decodeText(charset, run);
    return text === undefined || anyMark.test(text) ? offsetCharacters(run, escapeOffset) : text;
  });
}

const unencodable: Problem = {
  code: 'unencodable',
  cause: "holds a character that the store's encoding does not have",
};
const markByte: Problem = {
  code: 'contains_mark',
  cause: "holds a letter whose byte is a mark in the store's encoding",
};

/**
 * The reverse of {@link bytesToRecordText}. Throws `DataValidationError`, with the position of each cell that can't be stored.
 * `check` is a store's own test of text, such as a directory file's refusal of line feeds.
 */
export function recordTextToBytes(
  text: string,
  charset: Charset,
  check?: (text: string) => Problem | undefined,
): string {
  const issues: Issue[] = [];
  let attribute = 1;
  let value = 1;
  let subvalue = 1;
  // Each match is a mark, a run of escaped bytes, or a run of ordinary text. A run stops at 9,999 characters, because a
  // pattern with the `u` flag uses stack for each character of a run, and would overflow on a long cell.
  const stored = text.replace(
    /([\uf8fc-\uf8ff])|([\udc80-\udcfb]{1,9999})|[^\uf8fc-\uf8ff\udc80-\udcfb]{1,9999}/gu,
    (run, mark?: string, escaped?: string) => {
      if (mark === '\uf8fe') {
        attribute++;
        value = 1;
        subvalue = 1;
      } else if (mark === '\uf8fd') {
        value++;
        subvalue = 1;
      } else if (mark === '\uf8fc') subvalue++;
      if (mark !== undefined) return offsetCharacter(mark, -markOffset);
      if (escaped !== undefined) return offsetCharacters(escaped, -escapeOffset);

      const bytes = encodeText(charset, run);
      let problem = check?.(run);
      if (bytes === undefined) problem ??= unencodable;
      else if (/[\xfc-\xff]/.test(bytes)) problem ??= markByte;
      if (problem === undefined) return bytes ?? '';
      const position = `${attribute}.${value}.${subvalue}`;
      // A long cell is matched as several runs, but gets only one issue.
      if (issues.at(-1)?.position !== position) addIssue(issues, createIssue(problem, [], position));
      return '';
    },
  );
  if (issues.length > 0) throw new DataValidationError(issues);
  return stored;
}

/**
 * Keeps a write from changing how the text marks of unchanged cells are stored. A text mark can be stored as the byte
 * 251 or as U+F8FB in UTF-8. Both read the same, and {@link recordTextToBytes} always writes the byte.
 *
 * Returns `stored`, the new record, with the old bytes of each cell that has a text mark and reads the same as a cell
 * of `previous`, the record being replaced.
 */
export function keepTextMarkBytes(stored: string, previous: string, charset: Charset): string {
  const utf8TextMark = charset.encode(textMark);
  if (utf8TextMark === undefined || !previous.includes(utf8TextMark)) return stored;
  const cells = /[^\xfc-\xff]+/g;
  const spellings = new Map<string, string[]>();
  for (const cell of previous.match(cells)?.reverse() ?? []) {
    const text = bytesToRecordText(cell, charset);
    if (!text.includes(textMark)) continue;
    const equalCells = spellings.get(text);
    if (equalCells) equalCells.push(cell);
    else spellings.set(text, [cell]);
  }
  return stored.replace(cells, (cell) => spellings.get(bytesToRecordText(cell, charset))?.pop() ?? cell);
}
