import { randomUUID } from 'node:crypto';
import {
  appendFileSync,
  closeSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  type Stats,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../../base/issues/describe-value.js';
import { syncFolder } from '../../../files/sync-folder.js';
import { realPathOf } from './file-identity.js';
import { CommandError } from '../terminal.js';

/** Where a path leads, and the file that is there, if any. A device or a folder can't be replaced by a file. */
export function findFile(given: string, option: string): { path: string; info: Stats | undefined } {
  const info = statSync(given, { throwIfNoEntry: false });
  // A link that leads nowhere is seen only by `lstat`.
  if (given === '-' || (info ?? lstatSync(given, { throwIfNoEntry: false }))?.isFile() === false)
    throw new CommandError(`${option} must be a plain file, and ${given} is not.`);
  return { path: info ? realPathOf(given) : resolve(given), info };
}

/** Streams a file to disk under another name, and gives it its own only if `fill` gives `true`. */
export async function writeWhole(
  given: string,
  option: string,
  mode: number | undefined,
  fill: (write: (text: string) => void) => Promise<boolean> | boolean,
): Promise<void> {
  const { path, info } = findFile(given, option);
  const draft = `${path}.${randomUUID()}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    const file = openSync(draft, 'wx', mode ?? info?.mode);
    try {
      const write = (text: string): void => {
        try {
          appendFileSync(file, text);
        } catch (error) {
          throw new CommandError(`${given} could not be written: ${messageOf(error)}.`);
        }
      };
      if (!(await fill(write))) return;
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
  await syncFolder(dirname(path));
}
