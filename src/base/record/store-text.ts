import { DataValidationError } from '../issues/errors.js';
import { addIssue, createIssue, type Issue, type Problem } from '../issues/issue.js';
import type { Charset } from './charset.js';
import { decodeText, encodeText, textMark } from './system-bytes.js';

// Between the bytes that a database keeps, held as a string of one character per byte, and the
// string with `unicodeDelimiters` that a store hands out.

// Each of those marks is its byte plus this.
const markOffset = 0xf800;
// A byte that is not text becomes a lone surrogate, this plus the byte, and so can be written back.
const escapeOffset = 0xdc00;
const anyMark = /[\uf8fc-\uf8ff]/;

const shiftOne = (character: string, offset: number): string => String.fromCharCode(character.charCodeAt(0) + offset);
const shift = (text: string, offset: number): string =>
  text.replace(/[^]/g, (character) => shiftOne(character, offset));

/** Stored bytes as a string with `unicodeDelimiters`. No byte is lost, whatever its encoding. */
export function toText(stored: string, charset: Charset): string {
  return stored.replace(/([\xfc-\xff])|[\x80-\xfb]+/g, (run, mark?: string) => {
    if (mark !== undefined) return shiftOne(mark, markOffset);
    const text = decodeText(charset, run);
    return text === undefined || anyMark.test(text) ? shift(run, escapeOffset) : text;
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
 * The reverse of {@link toText}. Throws `DataValidationError`, with the position of each cell that can't be stored.
 * `check` finds what else a store can't hold.
 */
export function toStored(text: string, charset: Charset, check?: (text: string) => Problem | undefined): string {
  const issues: Issue[] = [];
  let attribute = 1;
  let value = 1;
  let subvalue = 1;
  // The runs are bounded because a Unicode pattern takes stack for each character that it repeats over.
  const stored = text.replace(
    /([\uf8fc-\uf8ff])|([\udc80-\udcfb]{1,9999})|[^\uf8fc-\uf8ff\udc80-\udcfb]{1,9999}/gu,
    (run, mark?: string, escaped?: string) => {
      if (mark === '\uf8fe') {
        attribute = attribute + 1;
        value = 1;
        subvalue = 1;
      } else if (mark === '\uf8fd') {
        value = value + 1;
        subvalue = 1;
      } else if (mark === '\uf8fc') subvalue++;
      if (mark !== undefined) return shiftOne(mark, -markOffset);
      if (escaped !== undefined) return shift(escaped, -escapeOffset);

      const bytes = encodeText(charset, run);
      let problem = check?.(run);
      if (bytes === undefined) problem ??= unencodable;
      else if (/[\xfc-\xff]/.test(bytes)) problem ??= markByte;
      if (problem === undefined) return bytes ?? '';
      const position = `${attribute}.${value}.${subvalue}`;
      // A long cell is several runs.
      if (issues.at(-1)?.position !== position) addIssue(issues, createIssue(problem, [], position));
      return '';
    },
  );
  if (issues.length > 0) throw new DataValidationError(issues);
  return stored;
}

/**
 * The text mark has a second spelling, U+F8FB in UTF-8, which reads the same as the byte 251. This gives each
 * cell of `stored` that has not changed the spelling that it has in `previous`, the bytes that it replaces.
 */
export function keepSpelling(stored: string, previous: string, charset: Charset): string {
  const spelt = charset.encode(textMark);
  if (spelt === undefined || !previous.includes(spelt)) return stored;
  const cells = /[^\xfc-\xff]+/g;
  const spellings = new Map<string, string[]>();
  for (const cell of previous.match(cells)?.reverse() ?? []) {
    const text = toText(cell, charset);
    if (!text.includes(textMark)) continue;
    const twins = spellings.get(text);
    if (twins) twins.push(cell);
    else spellings.set(text, [cell]);
  }
  return stored.replace(cells, (cell) => spellings.get(toText(cell, charset))?.pop() ?? cell);
}
