// Calls the subroutines of MVOM's server, checks their answers, and turns MVOM's errors into this package's.

import type { StoreOptions } from 'mvschema';
import * as v from 'valibot';
import { describeKind, messageOf } from '../../base/issues/describe-value.js';
import { ForeignKeyValidationError, refuse } from '../../base/issues/errors.js';
import {
  RecordLockedError,
  RecordVersionError,
  StoreError,
  describeRecordInFile,
} from '../../base/issues/store-errors.js';
import { isObject } from '../../base/values/guards.js';
import { knownError, replies, type Reply, type MvomSubroutine } from './replies.js';

/** The part of MVOM's `Connection` that `mvomStore` uses. */
export interface MvomConnection {
  /** Runs one of MVOM's subroutines on the server, and gives its output. */
  executeDbSubroutine(subroutineId: string, input: object, setupOptions?: object): Promise<unknown>;
}

interface Input {
  readonly filename?: string;
  readonly id?: string;
  readonly [name: string]: unknown;
}

const changesRecord = (name: MvomSubroutine): boolean => name === 'save' || name === 'deleteById';

/** Runs a subroutine, and gives its checked answer or one of this package's errors. */
export async function callMvomSubroutine<TName extends MvomSubroutine>(
  connection: MvomConnection,
  name: TName,
  input: Input,
  { signal, context = {} }: StoreOptions = {},
): Promise<Reply<TName>> {
  signal?.throwIfAborted();
  if (!isObject(context))
    refuse(`Option 'context' must be MVOM's setup options, such as { requestId } (found ${describeKind(context)}).`);

  const answer = connection.executeDbSubroutine(name, input, context).catch((error: unknown) => {
    throw translateError(error, name, input);
  });
  // A request that has been sent can't be cancelled. So a save or a delete ignores the signal from here on: only the
  // server's answer says whether the record was changed.
  if (signal && !changesRecord(name)) await waitForAnswerOrAbort(answer, signal);
  const checked = v.safeParse(replies[name], await answer);
  if (checked.success) return checked.output;
  // Only the path is reported, since valibot's message and issues would quote the record's data.
  throw failedCallError(name, input, `its answer has no valid '${v.getDotPath(checked.issues[0]) ?? 'output'}'`);
}

/** Waits until `answer` settles, but throws as soon as the signal is aborted. */
async function waitForAnswerOrAbort(
  answer: Promise<unknown>,
  signal: NonNullable<StoreOptions['signal']>,
): Promise<void> {
  await new Promise<void>((resolve) => {
    function stop(): void {
      signal.removeEventListener('abort', stop);
      resolve();
    }
    signal.addEventListener('abort', stop);
    answer.then(stop, stop);
  });
  signal.throwIfAborted();
}

function translateError(error: unknown, name: MvomSubroutine, input: Input): Error {
  const known = v.safeParse(knownError, error);
  if (!known.success) return failedCallError(name, input, messageOf(error), { cause: error });
  if (known.output.name === 'ForeignKeyValidationError')
    return new ForeignKeyValidationError(known.output.foreignKeyValidationErrors);
  const record = { filename: input.filename ?? '', recordId: input.id ?? '' };
  return known.output.name === 'RecordLockedError' ? new RecordLockedError(record) : new RecordVersionError(record);
}

function failedCallError(
  name: MvomSubroutine,
  { filename, id }: Input,
  cause: string,
  options?: { cause: unknown },
): StoreError {
  const subject = filename !== undefined && id !== undefined ? describeRecordInFile(filename, id) : filename;
  // A timeout, or an answer that is too large, is reported after the server has done its work, so a failed save or
  // delete may still have changed the record.
  const doubt = changesRecord(name) ? ' The change may have been made: read the record before you try again.' : '';
  const message = `MVOM's ${name} failed: ${cause.replace(/\.$/, '')}.${doubt}`;
  return new StoreError(subject === undefined ? message : `${subject}: ${message}`, options);
}
