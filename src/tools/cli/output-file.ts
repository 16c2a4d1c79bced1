import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { ignoring } from '../../drivers/node/system-error.js';
import { CommandError } from './terminal.js';
import { detectUtf16 } from './utf16.js';

// The file that `--out` names.

export function protectInputs(out: string | undefined, inputs: readonly (string | undefined)[]): void {
  if (out !== undefined && inputs.some((input) => input !== undefined && resolve(input) === resolve(out)))
    throw new CommandError(`--out would overwrite the input ${out}.`);
}

export async function writeOutput(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text);
}

/** A checkout or an editor may have changed the line ends or the encoding, and that is not stale. */
export async function readOutput(path: string): Promise<string | undefined> {
  const bytes = await readFile(path).catch(ignoring('ENOENT'));
  return bytes && new TextDecoder(detectUtf16(bytes)).decode(bytes).replaceAll('\r\n', '\n');
}
