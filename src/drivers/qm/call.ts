import { describeValue, messageOf } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { StoreError } from '../../base/issues/store-errors.js';
import type { Charset } from '../../base/record/charset.js';
import { toStored, toText } from '../../base/record/store-text.js';
import { isStringList } from '../../base/values/guards.js';
import { forgetOptions } from './lists.js';
import { counted, int16, int32, results, type Answer, type Request } from './packet.js';
import type { Session } from './session.js';
import type { Turn } from './turns.js';

const mostArguments = 255;
const selectLists = 11;

// A subroutine that reaches INPUT says nothing, and takes the next packet for its input. If that is a request, the
// subroutine aborts with these words. So a request that does no harm follows each call, to be taken or answered.
const decoy: Request = ['clearList', int16(0)];
const tookDecoy = /Incorrect message type/i;

/** Frees every lock and select list that a subroutine may have left, and ends a HUSH, which would hide the probe's answer. */
const tidying: Request[] = [
  ['release', int16(0)],
  ...Array.from({ length: selectLists }, (_, list): Request => ['clearList', int16(list)]),
  ['execute', 'HUSH OFF'],
];

/** Prints the number of the open transaction, or 0. */
const transactionProbe: Request = ['execute', 'DISPLAY <<SYSTEM(1007)>>'];

/** Gives the answer to a call, or `undefined` if it asked for input, and then the answer to the probe. */
async function exchange(session: Session, body: string): Promise<[Answer | undefined, Answer]> {
  session.send([['call', body], decoy, ...tidying, transactionProbe]);
  const [answer] = (await session.receive(1)) as [Answer];
  const isAborted = answer.result === results.failed && tookDecoy.test(answer.body);
  if (isAborted) session.forgetOne();
  // Under EXECUTE there is a prompt first, and the abort comes as the decoy's answer.
  await session.receive(tidying.length + (isAborted ? 0 : 1));
  const [probed] = (await session.receive(1)) as [Answer];
  return [isAborted || answer.result === results.prompting ? undefined : answer, probed];
}

/** An open transaction would take in every later write, and lose it. QM rolls one back when its session ends. */
async function checkNoTransaction(session: Session, name: string, probed: Answer): Promise<void> {
  const transaction = probed.result === results.done ? /^\s*(\d+)[\s\xfe]*$/.exec(probed.body)?.[1] : undefined;
  if (transaction === '0') return;
  await session.quit();
  throw transaction === undefined
    ? session.refusal(`tell whether ${name}, which was called, left a transaction open`, probed)
    : new StoreError(`${name} has run, but left a transaction open. What it wrote in that is rolled back.`);
}

/** An answer holds the position, length and bytes of each argument that was assigned. */
function withAssigned(args: readonly string[], body: string, charset: Charset): string[] | undefined {
  const [bytes, given] = [Buffer.from(body, 'latin1'), [...args]];
  let at = 0;
  while (at + 6 <= bytes.length) {
    const [index, length] = [bytes.readUInt16LE(at) - 1, bytes.readUInt32LE(at + 2)];
    if (given[index] === undefined) return undefined;
    given[index] = toText(body.slice(at + 6, at + 6 + length), charset);
    at += 6 + length + (length % 2);
  }
  return at === bytes.length ? given : undefined;
}

export async function callSubroutine(
  { session, commit }: Turn,
  charset: Charset,
  name: string,
  args: readonly string[],
): Promise<string[]> {
  if (typeof name !== 'string' || !/^[!-~]{1,63}$/.test(name))
    refuse(`The subroutine name ${describeValue(name)} must be one word of up to 63 ASCII characters.`);
  if (!isStringList(args) || args.length > mostArguments)
    refuse(`The arguments of ${name} must be a list of at most ${mostArguments} strings.`);
  const sent = args.map((text) => toStored(text, charset));
  const body =
    counted(name) +
    int16(sent.length) +
    sent.map((bytes) => int32(bytes.length) + bytes + '\0'.repeat(bytes.length % 2)).join('');

  commit();
  forgetOptions(session);
  const [answer, probed] = await exchange(session, body).catch((cause: unknown) => {
    throw new StoreError(`${messageOf(cause)} ${name} may have run, in whole or in part.`, { cause });
  });
  await checkNoTransaction(session, name, probed);
  if (answer === undefined)
    throw new StoreError(`QM could not call ${name}: it stopped to ask for input, and was aborted there.`);
  // The status means nothing after a call.
  if (answer.result !== results.done) throw session.refusal(`call ${name}`, answer);
  const given = withAssigned(args, answer.body, charset);
  if (given === undefined) throw new StoreError(`${name} has run, but QM's answer is not a list of its arguments.`);
  return given;
}
