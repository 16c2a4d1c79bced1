// `snapshot` and `migrate` write JSON. Their input modules may import other files, which `--out` must not replace.

import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { isSameFile, realPathOf } from './file-identity.js';
import { hasModuleExtension } from '../modules/module-folder.js';
import { CommandError } from '../terminal.js';
import { detectUtf16 } from '../input/utf16.js';

const headSize = 4096;

/**
 * Throws if `out` is a JavaScript or TypeScript file, or a JSON file that a module has imported. Call this after the
 * input modules are loaded. Node does not list the ES modules that it has loaded, so any code file counts as imported.
 *
 * A file may be replaced whatever its name if it is empty, or if its start matches `ownOutput`, the pattern of what the
 * command itself writes.
 */
export function refuseOverwritingCode(out: string, ownOutput: RegExp): void {
  // The resolved path is tried too. While the folder `new` is missing, `new/../a.ts` leads nowhere, but writing the
  // output would create `new` and then overwrite `a.ts`.
  for (const path of [out, resolve(out)]) {
    if (statSync(path, { throwIfNoEntry: false })?.isFile() !== true) continue;
    const isCode = [path, realPathOf(path)].some((name) => hasModuleExtension(name.toLowerCase()));
    if (!isCode && !isImportedJson(path)) continue;
    const head = readStartOfFile(path);
    if (head.trim() === '' || ownOutput.test(head)) continue;
    const reason = isCode ? 'holds code that a module may import' : 'a module imports';
    throw new CommandError(`--out would overwrite ${out}, which ${reason}. Name another file.`);
  }
}

/** Whether `path` is a JSON file that has been imported. Node lists those in `require.cache`, even for ES modules. */
function isImportedJson(path: string): boolean {
  const loaded = Object.keys(createRequire(import.meta.url).cache);
  return loaded.some((name) => name.endsWith('.json') && isSameFile(name, path));
}

function readStartOfFile(path: string): string {
  const buffer = Buffer.alloc(headSize);
  const file = openSync(path, 'r');
  try {
    const bytes = buffer.subarray(0, readSync(file, buffer));
    return new TextDecoder(detectUtf16(bytes)).decode(bytes);
  } finally {
    closeSync(file);
  }
}
