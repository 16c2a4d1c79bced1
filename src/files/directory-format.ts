import type { Problem } from '../base/issues/issue.js';
import { latin1Delimiters } from '../base/record/delimiters.js';

// A record in a directory file has a line feed for each attribute mark, and one more at its end.
// "Stored" text here is a string of one character per byte.

export function fromFileContent(content: string, am = latin1Delimiters.am): string {
  return (content.endsWith('\n') ? content.slice(0, -1) : content).replaceAll('\n', am);
}

export function toFileContent(stored: string): string {
  return stored === '' ? '' : `${stored.replaceAll(latin1Delimiters.am, '\n')}\n`;
}

const lineFeed: Problem = {
  code: 'unencodable',
  cause: 'holds a line feed, which a directory file would read as an attribute mark',
};

/** Why a directory file can't hold the text of a cell, if it can't. */
export const checkFileText = (text: string): Problem | undefined => (text.includes('\n') ? lineFeed : undefined);
