// Calls a catalogued BASIC subroutine on QM.

import { describeValue, messageOf } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { StoreError } from '../../base/issues/store-errors.js';
import type { Charset } from '../../base/record/charset.js';
import { recordTextToBytes, bytesToRecordText } from '../../base/record/store-text.js';
import { isStringList } from '../../base/values/guards.js';
import { tidyAfterCall } from './after-call.js';
import { markQueryOptionsForReset } from './lists.js';
import { withLengthPrefix, int16, int32, results, type Answer } from './packet.js';
import type { Session } from './session.js';
import type { Turn } from './turns.js';

const mostArguments = 255;
const mostPrompts = 20;

/**
 * Sends a call and returns its answer. If the subroutine prompts for input, it is aborted and the result is
 * `undefined`. No other request is sent while the call runs, since the subroutine would read those bytes as keystrokes.
 * So a plain INPUT, which shows no prompt, waits until the timeout.
 */
async function sendCall(session: Session, body: string): Promise<Answer | undefined> {
  const answer = await session.exchange('call', body);
  if (answer.result !== results.prompting) return answer;
  // At a prompt, any request other than input aborts the whole subroutine, so a harmless `clearList` is sent. The
  // `abandon` request would only skip the prompt, and let the subroutine go on.
  for (let count = 0; count < mostPrompts; count++) {
    if ((await session.exchange('clearList', int16(0))).result !== results.prompting) return undefined;
  }
  session.destroy();
  throw new StoreError('QM keeps asking for input.');
}

/**
 * Calls a subroutine with arguments that are already encoded as bytes, and tidies up the session afterwards. The caller
 * must check the answer's `result`, since the subroutine may have aborted.
 */
export async function callEncodedAndTidy(session: Session, name: string, args: readonly string[]): Promise<Answer> {
  const body =
    withLengthPrefix(name) +
    int16(args.length) +
    args.map((bytes) => int32(bytes.length) + bytes + '\0'.repeat(bytes.length % 2)).join('');
  function explainLoss(cause: unknown): never {
    throw new StoreError(`${messageOf(cause)} ${name} may have run, in whole or in part.`, { cause });
  }

  markQueryOptionsForReset(session);
  const answer = await sendCall(session, body).catch(explainLoss);
  const transactionError = await tidyAfterCall(session, name).catch(explainLoss);
  if (transactionError) throw transactionError;
  if (answer === undefined)
    throw new StoreError(`QM could not call ${name}: it stopped to ask for input, and was aborted there.`);
  return answer;
}

/**
 * Returns a copy of `args` with the values that the subroutine assigned. For each of those, the answer holds its
 * position (2 bytes), its length (4 bytes) and its bytes, padded to an even count.
 */
export function parseReturnedArguments(
  name: string,
  args: readonly string[],
  { body }: Answer,
  charset: Charset,
): string[] {
  const bytes = Buffer.from(body, 'latin1');
  const given = [...args];
  let at = 0;
  while (at + 6 <= bytes.length) {
    const index = bytes.readUInt16LE(at) - 1;
    const length = bytes.readUInt32LE(at + 2);
    if (given[index] === undefined) break;
    given[index] = bytesToRecordText(body.slice(at + 6, at + 6 + length), charset);
    at += 6 + length + (length % 2);
  }
  if (at !== bytes.length) throw new StoreError(`${name} has run, but QM's answer is not a list of its arguments.`);
  return given;
}

export async function callSubroutine(
  { session, beginChange: commit }: Turn,
  charset: Charset,
  name: string,
  args: readonly string[],
): Promise<string[]> {
  if (typeof name !== 'string' || !/^[!-~]{1,63}$/.test(name))
    refuse(`The subroutine name ${describeValue(name)} must be one word of up to 63 ASCII characters.`);
  if (!isStringList(args) || args.length > mostArguments)
    refuse(`The arguments of ${name} must be a list of at most ${mostArguments} strings.`);
  const sent = args.map((text) => recordTextToBytes(text, charset));

  commit();
  const answer = await callEncodedAndTidy(session, name, sent);
  // Only `result` is checked: the answer's `status` has no meaning after a call.
  if (answer.result !== results.done) throw session.refusal(`call ${name}`, answer);
  return parseReturnedArguments(name, args, answer, charset);
}
