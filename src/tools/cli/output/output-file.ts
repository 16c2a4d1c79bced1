// Reads and writes the file that `--out` names, and keeps that file from overwriting an input.

import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { ignoreErrorCodes } from '../../../files/system-error.js';
import { fileIdentityOf, isSameFile, realPathOf } from './file-identity.js';
import { CommandError } from '../terminal.js';
import { detectUtf16 } from '../input/utf16.js';

type Inputs = readonly (string | undefined)[];

/**
 * Returns a function that throws if the output path given to it is one of `inputs`, even under another name such as a
 * link. The inputs are looked up on disk only once, however many outputs are checked.
 */
export function createInputGuard(inputs: Inputs): (out: string) => void {
  const known = new Map<string | undefined, string>();
  for (const input of inputs) {
    if (input === undefined) continue;
    known.set(resolve(input), input);
    known.set(fileIdentityOf(input) ?? resolve(input), input);
  }
  return (out) => {
    // The resolved path is tried too. While the folder `new` is missing, `new/../a.ts` leads nowhere, but writing the
    // output would create `new` and then overwrite `a.ts`.
    for (const key of [resolve(out), fileIdentityOf(out), fileIdentityOf(resolve(out))]) {
      const input = known.get(key);
      if (input !== undefined) throw new CommandError(`--out would overwrite the input ${input}.`);
    }
  };
}

/** Throws if `out` is the same file as one of `inputs`. */
export function refuseOverwritingInputs(out: string | undefined, inputs: Inputs): void {
  if (out !== undefined) createInputGuard(inputs)(out);
}

/**
 * Throws if `out` is an existing record of a directory file among `inputs`. A file there that imports `mvschema` is
 * taken for the output of an earlier run, and may be overwritten.
 */
export async function refuseOverwritingRecord(out: string, inputs: Inputs): Promise<void> {
  const path = resolve(out);
  if (fileIdentityOf(path) === undefined) return;
  const folder = inputs.find((input) => input !== undefined && isSameFile(input, dirname(realPathOf(path))));
  if (folder !== undefined && !/\bfrom ['"]mvschema['"]/.test((await readOutput(path)) ?? ''))
    throw new CommandError(`--out would overwrite ${out}, which is a record of the input ${folder}.`);
}

export async function writeOutput(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text);
}

/**
 * Returns the text of an output file with LF line ends, or `undefined` if the file is missing. CRLF and UTF-16 are
 * undone because Git or an editor may have introduced them, and `--check` should not call the file stale for that.
 */
export async function readOutput(path: string): Promise<string | undefined> {
  const bytes = await readFile(path).catch(ignoreErrorCodes('ENOENT'));
  return bytes && new TextDecoder(detectUtf16(bytes)).decode(bytes).replaceAll('\r\n', '\n');
}
