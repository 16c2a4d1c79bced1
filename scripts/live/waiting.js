import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

/** Fails with `complaint` unless `holds` comes true within five seconds. */
export async function eventually(holds, complaint) {
  for (let tries = 0; !(await holds()); tries++) {
    assert.ok(tries < 100, complaint);
    await sleep(50);
  }
}

export function hasEnded(pid) {
  try {
    return !process.kill(Number(pid), 0);
  } catch {
    return true;
  }
}
