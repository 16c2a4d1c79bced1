import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { StoreError } from '../../../src/index.js';
import { password } from '../../support/fake-qm-engine.js';
import { failureOf, fakeQm } from '../../support/fake-qm.js';

const everythingIn = (value: unknown): string => inspect(value, { depth: null, showHidden: true, getters: true });

test('a wrong password, account or file is an error that says which', async () => {
  const qm = await fakeQm();
  await expect(qm.connect({ password: 'wrong' })).rejects.toThrow(
    'could not log in: it said "Invalid username or password"',
  );
  await expect(qm.connect({ account: 'NOPE' })).rejects.toThrow(
    'could not enter the account "NOPE": it said "Unable to',
  );
  const store = await qm.connect();
  for (const call of [
    store.read('NOPE', []),
    store.delete('NOPE', '1'),
    store.scan('NOPE')[Symbol.asyncIterator]().next(),
  ].map(failureOf))
    expect(await call).toEqual(new StoreError('QM could not open NOPE: the account has no such file.'));
  await expect(store.read('F\0X', ['1'])).rejects.toThrow("can't be the name of a QM file");
});

test('a LOGIN paragraph that keeps prompting ends in an error', async () => {
  const qm = await fakeQm();
  qm.intercept = (message) => (message === 3 || message === 23 ? [5, 0, 'Initials?'] : undefined);
  await expect(qm.connect()).rejects.toThrow('it stopped to ask for input, with the prompt "Initials?"');
});

test('a read that fails is not a missing record', async () => {
  const qm = await fakeQm();
  const store = await qm.connect();
  for (const result of [1, 2]) {
    qm.intercept = (message) => (message === 6 ? [result, 8001] : undefined);
    await expect(store.read('F', ['1'])).rejects.toThrow('status 8001');
  }
});

test('the password is in no store and no error, even if the server repeats it', async () => {
  const qm = await fakeQm();
  const seen: unknown[] = [await qm.connect()];
  for (const options of [
    { password: password.repeat(3) },
    { password: `${password}\0` },
    { port: password },
    { host: `ann:${password}@127.0.0.1` },
  ])
    seen.push(await failureOf(qm.connect(options as never)));
  for (const intercept of [
    () => 'drop' as const,
    (_: number, body: string): [1, 0, string] => [1, 0, `Bad login ${body}`],
  ]) {
    qm.intercept = intercept;
    seen.push(await failureOf(qm.connect()));
  }
  expect(everythingIn(seen)).toContain('Bad login');
  expect(everythingIn(seen)).not.toContain(password);
});
