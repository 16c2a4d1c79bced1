import { messageOf } from '../../base/issues/describe-value.js';
import { StoreError, describeRecordInFile } from '../../base/issues/store-errors.js';
import { parseReturnedArguments, callEncodedAndTidy } from './call.js';
import { results, statuses } from './packet.js';
import type { QmRecordAddress } from './records.js';
import { statusMeanings } from './session.js';
import { withTriggerReturnCode } from './trigger-return-code.js';

// Writes several records in one transaction, by calling the BASIC subroutine in basic/MVSCHEMA.WRITE.ALL. The comments
// in that file describe its arguments.

const subroutine = 'MVSCHEMA.WRITE.ALL';
const argumentsVersion = '1';
const howToInstall = `Copy basic/${subroutine} from the mvschema package into the account's BP, and run BASIC BP ${subroutine} and CATALOGUE BP ${subroutine}.`;
const nothingWritten = 'Nothing was written.';

interface TransactionWrite {
  readonly target: QmRecordAddress;
  readonly content: string;
}

/**
 * Refuses a record of a directory file whose id needs escaping as a file name. At a commit, ScarletDME uses the id
 * without escaping it, and so would write the wrong file.
 */
export function checkIdSafeInTransaction({ file, id }: QmRecordAddress): void {
  if (file.isDirectory && /^[.~]|[*,=><%/+:;?\\"]/.test(id))
    throw new StoreError(
      `${describeRecordInFile(file.name, id)} can't be written in a transaction: in a directory file, QM would store an id with such punctuation under the wrong name. ${nothingWritten} Save it by itself.`,
    );
}

/**
 * Builds the error for an outcome other than `DONE`. `reason` is the status or the trigger's return code that the
 * subroutine gave.
 */
function failedTransactionError(outcome: string, failed: QmRecordAddress | undefined, reason: string): StoreError {
  if (outcome === 'ARGUMENTS')
    return new StoreError(`${subroutine} did not understand its arguments. ${nothingWritten} ${howToInstall}`);
  if (failed === undefined)
    return new StoreError(`${subroutine} did not say whether it committed: read the records again.`);

  const name = describeRecordInFile(failed.file.name, failed.id);
  if (outcome === 'TRIGGER') {
    const message = `${name} was not changed: a trigger refused it (status ${statuses.triggerRefused}). Its @TRIGGER.RETURN.CODE was ${JSON.stringify(reason)}. ${nothingWritten}`;
    return withTriggerReturnCode(new StoreError(message), reason);
  }
  const meaning = statusMeanings[Number(reason)];
  const causes: Readonly<Record<string, string>> = {
    FILE: 'its file could not be opened, or is no longer the one that this connection opened',
    NESTED: 'its trigger committed a transaction of its own, which ScarletDME does not support inside another',
  };
  const cause = causes[outcome] ?? (meaning === undefined ? `status ${reason}` : `${meaning} (status ${reason})`);
  return new StoreError(`${name} could not be written: ${cause}. ${nothingWritten}`);
}

/** Writes all the records or none. The session must already hold the records' locks, and holds no locks afterwards. */
export async function writeInTransaction(writes: readonly TransactionWrite[]): Promise<void> {
  const { session, charset } = (writes[0] as TransactionWrite).target.file;
  const list = (part: (write: TransactionWrite) => string | undefined): string => writes.map(part).join('\xfe');
  const args = [
    argumentsVersion,
    list(({ target }) => charset.encode(target.file.name)),
    list(({ target }) => target.file.path),
    list(({ target }) => target.bytes),
    list(({ content }) => String(content.length)),
    writes.map(({ content }) => content).join(''),
    '',
    '',
    '',
  ];
  const inDoubt = 'The records were written all together or not at all: read one again to see which.';
  const answer = await callEncodedAndTidy(session, subroutine, args).catch((cause: unknown) => {
    throw new StoreError(`${messageOf(cause)} ${inDoubt}`, { cause });
  });

  if (answer.result !== results.done) {
    if (answer.body.includes(`Unable to load '${subroutine}'`))
      throw new StoreError(
        `The option 'transactions' needs the subroutine ${subroutine}, which is not catalogued. ${nothingWritten} ${howToInstall}`,
      );
    const { message } = session.refusal(`finish ${subroutine}`, answer);
    throw new StoreError(`${message} An abort rolls the transaction back, unless it is the commit itself that failed.`);
  }

  const [outcome = '', position = '', reason = ''] = parseReturnedArguments(subroutine, args, answer, charset).slice(
    -3,
  );
  if (outcome === 'DONE') return;
  // The writes of the failed transaction are still queued in the QM process, and a later commit would store them.
  // Ending the session discards them.
  if (outcome === 'NESTED') await session.quit();
  throw failedTransactionError(outcome, writes[Number(position) - 1]?.target, reason);
}
