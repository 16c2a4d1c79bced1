import { DataValidationError } from '../issues/errors.js';
import { addIssue, createIssue, type Issue, type Problem } from '../issues/issue.js';
import type { Charset } from '../record/charset.js';
import { latin1Delimiters } from '../record/delimiters.js';

// A record in a directory file has a line feed for each attribute mark, and one more at its end.
// "Stored" text here is a string of one character per byte.

export function fromFileContent(content: string, am = latin1Delimiters.am): string {
  return (content.endsWith('\n') ? content.slice(0, -1) : content).replaceAll('\n', am);
}

export function toFileContent(stored: string): string {
  return stored === '' ? '' : `${stored.replaceAll(latin1Delimiters.am, '\n')}\n`;
}

// The store's strings have `unicodeDelimiters`, each of which is its mark byte plus this.
const markOffset = 0xf800;
// A byte that is not text becomes a lone surrogate, this plus the byte, and so can be written back.
const escapeOffset = 0xdc00;
const anyMark = /[\uf8fc-\uf8ff]/;

const shiftOne = (character: string, offset: number): string => String.fromCharCode(character.charCodeAt(0) + offset);
const shift = (text: string, offset: number): string =>
  text.replace(/[^]/g, (character) => shiftOne(character, offset));

/** Stored text as a string with `unicodeDelimiters`. No byte is lost, whatever its encoding. */
export function toText(stored: string, charset: Charset): string {
  return stored.replace(/([\xfc-\xff])|[\x80-\xfb]+/g, (run, mark?: string) => {
    if (mark !== undefined) return shiftOne(mark, markOffset);
    const text = charset.decode(run);
    return text === undefined || anyMark.test(text) ? shift(run, escapeOffset) : text;
  });
}

const lineFeed: Problem = {
  code: 'unencodable',
  cause: 'holds a line feed, which a directory file would read as an attribute mark',
};
const unencodable: Problem = {
  code: 'unencodable',
  cause: "holds a character that the store's encoding does not have",
};
const markByte: Problem = {
  code: 'contains_mark',
  cause: "holds a letter whose byte is a mark in the store's encoding",
};

/** The reverse of {@link toText}. Throws `DataValidationError`, with the position of each cell that can't be stored. */
export function toStored(text: string, charset: Charset): string {
  const issues: Issue[] = [];
  let [attribute, value, subvalue] = [1, 1, 1];
  // The runs are bounded because a Unicode pattern takes stack for each character that it repeats over.
  const stored = text.replace(
    /([\uf8fc-\uf8ff])|([\udc80-\udcfb]{1,9999})|[^\uf8fc-\uf8ff\udc80-\udcfb]{1,9999}/gu,
    (run, mark?: string, escaped?: string) => {
      if (mark === '\uf8fe') [attribute, value, subvalue] = [attribute + 1, 1, 1];
      else if (mark === '\uf8fd') [value, subvalue] = [value + 1, 1];
      else if (mark === '\uf8fc') subvalue++;
      if (mark !== undefined) return shiftOne(mark, -markOffset);
      if (escaped !== undefined) return shift(escaped, -escapeOffset);

      const bytes = charset.encode(run);
      let problem = bytes === undefined ? unencodable : undefined;
      if (run.includes('\n')) problem = lineFeed;
      else if (/[\xfc-\xff]/.test(bytes ?? '')) problem = markByte;
      if (problem !== undefined) addIssue(issues, createIssue(problem, [], `${attribute}.${value}.${subvalue}`));
      return bytes ?? '';
    },
  );
  if (issues.length > 0) throw new DataValidationError(issues);
  return stored;
}
