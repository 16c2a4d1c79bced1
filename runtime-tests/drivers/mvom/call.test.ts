import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
import { RecordLockedError, StoreError } from '../../../src/index.js';
import { callMvomSubroutine } from '../../../src/drivers/mvom/call.js';
import { fakeMvom, mvomError } from '../../support/fake-mvom.js';

const input = { filename: 'F', id: '1' };

test("a lock becomes this package's error", async () => {
  const { connection, locks } = fakeMvom();
  locks.add('F 1');
  await expect(callMvomSubroutine(connection, 'deleteById', input)).rejects.toStrictEqual(
    new RecordLockedError({ filename: 'F', recordId: '1' }),
  );
});

test.each([
  ['findById', `Record "1" of F: MVOM's findById failed: Timed out.`],
  [
    'deleteById',
    `Record "1" of F: MVOM's deleteById failed: Timed out. The change may have been made: read the record before you try again.`,
  ],
] as const)('any other failure of %s is a StoreError with its cause', async (name, message) => {
  const cause = mvomError('TimeoutError', 'Timed out');
  const error = await callMvomSubroutine({ executeDbSubroutine: () => Promise.reject(cause) }, name, input).catch(
    (e: unknown) => e,
  );
  expect(error).toBeInstanceOf(StoreError);
  expect(error).toMatchObject({ message, cause });
});

test.each([
  [undefined, 'output'],
  [{}, 'result'],
  [{ result: { _id: '1', __v: 'A', record: ['secret'] } }, 'result.record'],
])('the answer %j is not taken for a record, or for none', async (answer, part) => {
  await expect(
    callMvomSubroutine({ executeDbSubroutine: () => Promise.resolve(answer) }, 'findById', input),
  ).rejects.toStrictEqual(
    new StoreError(`Record "1" of F: MVOM's findById failed: its answer has no valid '${part}'.`),
  );
});

test('a context that is no object is refused', async () => {
  await expect(callMvomSubroutine(fakeMvom().connection, 'findById', input, { context: 'r1' })).rejects.toThrow(
    "Option 'context' must be MVOM's setup options",
  );
});

test('an abort ends a read at once, but a change that was sent gives its answer', async () => {
  const { connection, subroutines } = fakeMvom({ 'F 1': 'a' });
  subroutines.findById = () => new Promise(() => undefined);
  const controller = new AbortController();
  const { signal } = controller;
  await callMvomSubroutine(connection, 'checkForRecordLockById', input, { signal });
  expect(getEventListeners(signal, 'abort')).toEqual([]);

  const reading = callMvomSubroutine(connection, 'findById', input, { signal });
  const deleting = callMvomSubroutine(connection, 'deleteById', input, { signal });
  controller.abort(new Error('enough'));
  await expect(reading).rejects.toThrow('enough');
  expect(await deleting).toMatchObject({ result: { record: 'a' } });
});
