import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { hasCode } from '../node/system-error.js';
import type { Charset } from '../record/charset.js';
import type { Delimiters } from '../record/delimiters.js';
import { readLines, type Line } from './read-lines.js';
import { CommandError, type Terminal } from './terminal.js';

/** How to read the inputs of one command, and where their faults go. */
export interface InputContext {
  readonly terminal: Terminal;
  /** From `--encoding`. */
  readonly charset: Charset | undefined;
  /** From `--delimiters`. */
  readonly delimiters: Delimiters | undefined;
  /** Reports a line or a file that has to be left out. The run goes on, and ends with a status that is not 0. */
  readonly reject: (place: string, cause: string) => void;
}

export const displayName = (path: string): string => (path === '-' ? 'standard input' : path);

export async function isFolder(path: string): Promise<boolean> {
  try {
    return path !== '-' && (await stat(path)).isDirectory();
  } catch (error) {
    throw hasCode(error, 'ENOENT', 'ENOTDIR') ? new CommandError(`${path} does not exist.`) : error;
  }
}

/** The lines of a file, or of standard input for `-`. */
export function linesOf(path: string, { terminal, charset }: InputContext): AsyncGenerator<Line[]> {
  return readLines(path === '-' ? terminal.stdin : createReadStream(path), charset !== undefined);
}
