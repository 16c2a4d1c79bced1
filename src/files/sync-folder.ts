import { open } from 'node:fs/promises';
import { sep } from 'node:path';
import type { FilePath } from './name-rules.js';
import { ignoreErrorCodes } from './system-error.js';

/**
 * The error codes that {@link syncFolder} ignores. They mean that the system does not sync folders, that we may write
 * to the folder but not open it, or that the folder is gone.
 */
const cannotSync = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EBADF', 'EISDIR', 'EPERM', 'EACCES', 'ENOENT'];

/** Flushes a folder's list of names to disk, where the system allows it. Until then, a power cut can undo a rename. */
export async function syncFolder(path: FilePath): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r').catch(ignoreErrorCodes(...cannotSync));
  try {
    await folder?.sync().catch(ignoreErrorCodes(...cannotSync));
  } finally {
    await folder?.close();
  }
}

/** The folder that holds a record's file. */
export function parentOf(path: FilePath): FilePath {
  const end = path.lastIndexOf(sep);
  return typeof path === 'string' ? path.slice(0, end) : path.subarray(0, end);
}
