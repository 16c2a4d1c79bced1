// Cleans up a QM session after a call of a BASIC subroutine.

import { StoreError } from '../../base/issues/store-errors.js';
import { int16, results, type Answer, type Request } from './packet.js';
import type { Session } from './session.js';

const selectLists = 11;
const releaseLocks: Request = ['release', int16(0)];
/** A command that prints the number of the open transaction, or 0 if none is open. */
const transactionProbe = 'DISPLAY <<SYSTEM(1007)>>';

// Tried first. QM reads a request a byte at a time, so these two requests take less than half as long as
// `thoroughTidying`.
const quickTidying: Request[] = [releaseLocks, ['execute', `CLEARSELECT ALL\xfe${transactionProbe}`]];
const allIsTidy = 'Cleared all numbered select lists\xfe0';

/**
 * The fallback for when `quickTidying` does not answer `allIsTidy`. It works in an account that has no CLEARSELECT verb
 * or whose messages are not in English, and it turns off HUSH, which would hide the probe's output.
 */
const thoroughTidying: Request[] = [
  releaseLocks,
  ...Array.from({ length: selectLists }, (_, list): Request => ['clearList', int16(list)]),
  ['execute', 'HUSH OFF'],
  ['execute', transactionProbe],
];

async function sendAndGetLastAnswer(session: Session, requests: readonly Request[]): Promise<Answer> {
  session.send(requests);
  return (await session.receive(requests.length)).at(-1) as Answer;
}

/**
 * Frees every lock and select list that the subroutine `name` may have left, and returns `undefined` if the session is
 * then clean. A transaction left open would swallow every later write. So unless QM confirms that none is open, this
 * ends the session, which makes QM roll back, and returns the error for the caller to throw.
 */
export async function tidyAfterCall(session: Session, name: string): Promise<StoreError | undefined> {
  const quick = await sendAndGetLastAnswer(session, quickTidying);
  if (quick.result === results.done && quick.body === allIsTidy) return undefined;

  const probed = await sendAndGetLastAnswer(session, thoroughTidying);
  const transaction = probed.result === results.done ? /^\s*(\d+)[\s\xfe]*$/.exec(probed.body)?.[1] : undefined;
  if (transaction === '0') return undefined;
  await session.quit();
  return transaction === undefined
    ? session.refusal(`tell whether ${name}, which was called, left a transaction open`, probed)
    : new StoreError(`${name} has run, but left a transaction open. What it wrote in that is rolled back.`);
}
