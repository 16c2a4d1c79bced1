import { expect, test } from 'vitest';
import { StoreError } from '../../../src/index.js';
import { failureOf, fakeQm } from '../../support/fake-qm.js';

const refusal = (record: string | null): string | undefined => (record === 'good' ? undefined : 'N\xc3\xb6\xfdno');
const creating = (id: string, record: string) => ({ file: 'F', id, record, expectedVersion: null });

test('a refused write or delete has the reason, and says that the record was not changed', async () => {
  const qm = await fakeQm({ F: { 1: 'a' } }, { F: { refusal } });
  const store = await qm.connect();
  for (const error of [await failureOf(store.write('F', '2', 'bad', null)), await failureOf(store.delete('F', '1'))]) {
    expect(error).toBeInstanceOf(StoreError);
    expect(error).toHaveProperty('triggerReturnCode', 'Nö\uf8fdno');
    expect(error.message).toMatch(/a trigger refused it .* was "Nö no"\. Record "\d" of F was not changed\.$/);
  }
  expect([qm.recordsOf('F'), qm.locks.size]).toEqual([{ 1: 'a' }, 0]);
});

test('without transactions, the error names what was written before the refusal', async () => {
  const qm = await fakeQm({ F: {} }, { F: { refusal } });
  await expect((await qm.connect()).writeAll([creating('1', 'good'), creating('2', 'bad')])).rejects.toThrow(
    'was not changed. These were written before it: "1" of F.',
  );
});

test('a trigger that objects after the write is no refusal', async () => {
  const qm = await fakeQm({ F: {} }, { F: { refusal, refusesLate: true } });
  const error = await failureOf((await qm.connect()).write('F', '1', 'bad', null));
  expect(error.message).toContain('was changed all the same');
  expect(error).not.toHaveProperty('triggerReturnCode');
});

test("a reason that can't be fetched is empty", async () => {
  const qm = await fakeQm({ F: {} }, { F: { refusal } });
  qm.intercept = (message) => (message === 21 ? [0, -1, 'SELECT is not in your VOC'] : undefined);
  await expect((await qm.connect()).write('F', '1', 'bad', null)).rejects.toMatchObject({ triggerReturnCode: '' });
});
