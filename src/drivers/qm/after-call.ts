import { StoreError } from '../../base/issues/store-errors.js';
import { int16, results, type Answer, type Request } from './packet.js';
import type { Session } from './session.js';

const selectLists = 11;
const releaseLocks: Request = ['release', int16(0)];
/** Prints the number of the open transaction, or 0. */
const transactionProbe = 'DISPLAY <<SYSTEM(1007)>>';

// QM reads a request a byte at a time, so these two take less than half as long as the thorough ones below.
const quickTidying: Request[] = [releaseLocks, ['execute', `CLEARSELECT ALL\xfe${transactionProbe}`]];
const allIsTidy = 'Cleared all numbered select lists\xfe0';

/** Needs no CLEARSELECT verb and no English, and ends a HUSH, which hides the probe's answer. */
const thoroughTidying: Request[] = [
  releaseLocks,
  ...Array.from({ length: selectLists }, (_, list): Request => ['clearList', int16(list)]),
  ['execute', 'HUSH OFF'],
  ['execute', transactionProbe],
];

async function lastAnswer(session: Session, requests: readonly Request[]): Promise<Answer> {
  session.send(requests);
  return (await session.receive(requests.length)).at(-1) as Answer;
}

/**
 * Frees every lock and select list that the subroutine `name` may have left. If it may also have left a transaction open,
 * which would take in every later write and lose it, this ends the session, so that QM rolls back, and gives the error.
 */
export async function tidyAfterCall(session: Session, name: string): Promise<StoreError | undefined> {
  const quick = await lastAnswer(session, quickTidying);
  if (quick.result === results.done && quick.body === allIsTidy) return undefined;

  const probed = await lastAnswer(session, thoroughTidying);
  const transaction = probed.result === results.done ? /^\s*(\d+)[\s\xfe]*$/.exec(probed.body)?.[1] : undefined;
  if (transaction === '0') return undefined;
  await session.quit();
  return transaction === undefined
    ? session.refusal(`tell whether ${name}, which was called, left a transaction open`, probed)
    : new StoreError(`${name} has run, but left a transaction open. What it wrote in that is rolled back.`);
}
