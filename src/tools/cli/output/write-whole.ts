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

/**
 * Returns the real path of a file that is to be written, and its `info` if it exists already. Throws if the path is a
 * folder, a device, a broken link or `-`. `option`, such as `--out`, is for the message.
 */
export function resolvePlainFile(given: string, option: string): { path: string; info: Stats | undefined } {
  const info = statSync(given, { throwIfNoEntry: false });
  // `stat` reports a broken link as missing, but `lstat` finds it.
  if (given === '-' || (info ?? lstatSync(given, { throwIfNoEntry: false }))?.isFile() === false)
    throw new CommandError(`${option} must be a plain file, and ${given} is not.`);
  return { path: info ? realPathOf(given) : resolve(given), info };
}

/**
 * Writes a file completely or not at all. `fill` writes the text, which goes to a temporary file. If `fill` returns
 * `true`, the temporary file is renamed to the path `given`. Otherwise it is deleted, and that path is left as it was.
 */
export async function writeAtomically(
  given: string,
  option: string,
  mode: number | undefined,
  fill: (write: (text: string) => void) => Promise<boolean> | boolean,
): Promise<void> {
  const { path, info } = resolvePlainFile(given, option);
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
