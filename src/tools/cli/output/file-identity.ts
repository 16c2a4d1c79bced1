// One file has many names: through links, and on Windows and macOS in any letter case.

import { fstatSync, realpathSync, statSync } from 'node:fs';

/** Where an existing path leads, in the file system's own spelling. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // Windows can't answer for some virtual drives.
    return realpathSync(path);
  }
}

/**
 * A text that is the same for every name of one file or folder, and different for any other. `-` is standard input.
 * Gives `undefined` for a device or a pipe, and for a path at which nothing can be reached.
 */
export function identityOf(path: string): string | undefined {
  try {
    // A file's number on Windows has 64 bits, so as plain numbers those of two files can be equal.
    const info = path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    if (!info.isFile() && !info.isDirectory()) return undefined;
    // Some network drives number no file.
    return info.ino === 0n ? realPathOf(path) : `${info.dev}:${info.ino}`;
  } catch {
    return undefined;
  }
}

/** Whether two paths lead to one file or folder that exists. */
export function isSameFile(path: string, other: string): boolean {
  const identity = identityOf(path);
  return identity !== undefined && identity === identityOf(other);
}
