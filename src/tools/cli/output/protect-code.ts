// `snapshot` and `migrate` write JSON. Their input modules may import other files, which `--out` must not replace.

import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { isSameFile, realPathOf } from './file-identity.js';
import { isModuleName } from '../modules/module-folder.js';
import { CommandError } from '../terminal.js';
import { detectUtf16 } from '../input/utf16.js';

const headSize = 4096;

/**
 * Refuses an output that holds code, or JSON that a module has imported. Call it once the modules are loaded.
 * Node does not list the ES modules that it has loaded, so any JavaScript or TypeScript file counts as imported.
 * A file that is empty, or whose start matches `ownOutput`, may be replaced whatever its name.
 */
export function protectCode(out: string, ownOutput: RegExp): void {
  // `new/../a.ts` leads to `a.ts` only after the folder `new` has been made for it.
  for (const path of [out, resolve(out)]) {
    if (statSync(path, { throwIfNoEntry: false })?.isFile() !== true) continue;
    const isCode = [path, realPathOf(path)].some((name) => isModuleName(name.toLowerCase()));
    if (!isCode && !isImportedJson(path)) continue;
    const head = headOf(path);
    if (head.trim() === '' || ownOutput.test(head)) continue;
    const reason = isCode ? 'holds code that a module may import' : 'a module imports';
    throw new CommandError(`--out would overwrite ${out}, which ${reason}. Name another file.`);
  }
}

/** Node keeps JSON in the cache of `require`, even if an ES module imported it. */
function isImportedJson(path: string): boolean {
  const loaded = Object.keys(createRequire(import.meta.url).cache);
  return loaded.some((name) => name.endsWith('.json') && isSameFile(name, path));
}

function headOf(path: string): string {
  const buffer = Buffer.alloc(headSize);
  const file = openSync(path, 'r');
  try {
    const bytes = buffer.subarray(0, readSync(file, buffer));
    return new TextDecoder(detectUtf16(bytes)).decode(bytes);
  } finally {
    closeSync(file);
  }
}
