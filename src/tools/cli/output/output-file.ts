import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { ignoring } from '../../../files/system-error.js';
import { identityOf, isSameFile, realPathOf } from './file-identity.js';
import { CommandError } from '../terminal.js';
import { detectUtf16 } from '../input/utf16.js';

// The file that `--out` names.

type Inputs = readonly (string | undefined)[];

/** Gives a function that refuses an output which is one of these inputs, by any name. Each input is looked up once. */
export function createInputGuard(inputs: Inputs): (out: string) => void {
  const known = new Map<string | undefined, string>();
  for (const input of inputs) {
    if (input === undefined) continue;
    known.set(resolve(input), input);
    known.set(identityOf(input) ?? resolve(input), input);
  }
  return (out) => {
    // `new/../a.ts` leads to `a.ts` only after the folder `new` has been made for it.
    for (const key of [resolve(out), identityOf(out), identityOf(resolve(out))]) {
      const input = known.get(key);
      if (input !== undefined) throw new CommandError(`--out would overwrite the input ${input}.`);
    }
  };
}

export function protectInputs(out: string | undefined, inputs: Inputs): void {
  if (out !== undefined) createInputGuard(inputs)(out);
}

/** Refuses an output that is a record of a directory file among the inputs. A module from an earlier run is no record. */
export async function protectRecords(out: string, inputs: Inputs): Promise<void> {
  const path = resolve(out);
  if (identityOf(path) === undefined) return;
  const folder = inputs.find((input) => input !== undefined && isSameFile(input, dirname(realPathOf(path))));
  if (folder !== undefined && !/\bfrom ['"]mvschema['"]/.test((await readOutput(path)) ?? ''))
    throw new CommandError(`--out would overwrite ${out}, which is a record of the input ${folder}.`);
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
