// Tells whether two paths are the same file. Comparing the paths is not enough: a link gives a file a second name, and
// Windows and macOS ignore letter case.

import { fstatSync, realpathSync, statSync } from 'node:fs';

/** Returns the absolute path of an existing file, with links followed and in the letter case that is on disk. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // The native call fails on some of Windows's virtual drives.
    return realpathSync(path);
  }
}

/**
 * Returns a string that is equal for all paths to one file or folder, and different for any other. The path `-` means
 * standard input. Returns `undefined` for a device, a pipe, or a path that can't be reached.
 */
export function fileIdentityOf(path: string): string | undefined {
  try {
    // An inode number on Windows has 64 bits. Without `bigint`, two different ones could round to the same number.
    const info = path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    if (!info.isFile() && !info.isDirectory()) return undefined;
    // Some network drives report the inode number 0 for every file.
    return info.ino === 0n ? realPathOf(path) : `${info.dev}:${info.ino}`;
  } catch {
    return undefined;
  }
}

/** Whether two paths lead to one file or folder that exists. */
export function isSameFile(path: string, other: string): boolean {
  const identity = fileIdentityOf(path);
  return identity !== undefined && identity === fileIdentityOf(other);
}
