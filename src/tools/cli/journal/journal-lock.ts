import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { hasCode } from '../../../files/system-error.js';
import { CommandError } from '../terminal.js';

function isProcessRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return !hasCode(error, 'ESRCH');
  }
}

/**
 * Locks a journal against other runs, and returns the function that unlocks it. Throws if another run has a lock.
 *
 * Each run first creates its own lock file, `<journal>.lock-<pid>@<host>`, and only then looks for other lock files. So
 * two runs that start together may both stop, but can never both go on. The lock file of a process on this host that
 * has ended is deleted.
 */
export function lockJournal(path: string): () => void {
  const prefix = `${basename(path)}.lock-`;
  const host = encodeURIComponent(hostname());
  const own = join(dirname(path), `${prefix}${process.pid}@${host}`);
  const inUse = (lock: string): CommandError =>
    new CommandError(`Another run is using the journal ${path}. If you are sure that it has ended, delete ${lock}.`);
  const unlock = (): void => {
    rmSync(own, { force: true });
  };

  try {
    writeFileSync(own, '', { flag: 'wx' });
  } catch (error) {
    throw hasCode(error, 'EEXIST') ? inUse(own) : error;
  }
  for (const name of readdirSync(dirname(path))) {
    const [, owner, pid, itsHost] = /\.lock-((\d+)@([^@]*))$/.exec(name) ?? [];
    if (owner === undefined) continue;
    // `name` may be the lock of another journal, or of this journal in another letter case, as Windows and macOS allow.
    // To find out, ask the file system whether that owner has a lock under this journal's name.
    const lock = join(dirname(path), `${prefix}${owner}`);
    if (lock === own || !existsSync(lock)) continue;
    if (itsHost !== host || isProcessRunning(Number(pid))) {
      unlock();
      throw inUse(lock);
    }
    rmSync(lock, { force: true });
  }
  return unlock;
}
