import type { Problem } from '../base/issues/issue.js';
import { latin1Delimiters } from '../base/record/delimiters.js';

// In a directory file, each record is an operating system file with a line feed for each attribute mark, and one more
// at its end. Both `content` and `stored` here are strings of one character per byte.

/** Turns the content of a file into a record: drops the last line feed, and makes the others attribute marks. */
export function fromFileContent(content: string, am = latin1Delimiters.am): string {
  return (content.endsWith('\n') ? content.slice(0, -1) : content).replaceAll('\n', am);
}

/** Turns a record into the content of a file. An empty record is an empty file. */
export function toFileContent(stored: string): string {
  return stored === '' ? '' : `${stored.replaceAll(latin1Delimiters.am, '\n')}\n`;
}

const lineFeed: Problem = {
  code: 'unencodable',
  cause: 'holds a line feed, which a directory file would read as an attribute mark',
};

/** Returns a problem if the text of a cell holds a line feed, which a directory file can't store. */
export const checkNoLineFeed = (text: string): Problem | undefined => (text.includes('\n') ? lineFeed : undefined);
