import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { hasCode } from '../../../files/system-error.js';
import { CommandError } from '../terminal.js';

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return !hasCode(error, 'ESRCH');
  }
}

/**
 * Keeps other runs from a journal, until the result is called. Each run leaves a file with its name, and only then
 * looks for others. So two that start at once may both give way, but never both go on, and no lock is ever taken over.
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
    // On Windows and macOS another run may have spelt the journal in another letter case, so the system is asked.
    const lock = join(dirname(path), `${prefix}${owner}`);
    if (lock === own || !existsSync(lock)) continue;
    if (itsHost !== host || isRunning(Number(pid))) {
      unlock();
      throw inUse(lock);
    }
    rmSync(lock, { force: true });
  }
  return unlock;
}
