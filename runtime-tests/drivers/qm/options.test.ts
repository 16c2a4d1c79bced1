import { expect, onTestFinished, test } from 'vitest';
import { InvalidParameterError } from '../../../src/index.js';
import { qmStore } from '../../../src/qm.js';
import { failureOf, fakeQm } from '../../support/fake-qm.js';

test.each<[object, string]>([
  [{ command: 'qm' }, "Give either the option 'command'"],
  [{ host: undefined, port: undefined, username: undefined, password: undefined }, "Give either the option 'command'"],
  [{ host: undefined }, "Option 'host' must be a string"],
  [{ password: undefined }, "Option 'password' must be a string"],
  [{ username: 'é'.repeat(17) }, "Option 'username' is longer than the 32 bytes"],
  [{ account: '' }, "Option 'account' must be a string"],
  [{ port: 0 }, "Option 'port' must be a whole number from 1 to 65535"],
  [{ lockTimeout: NaN }, "Option 'lockTimeout' must be a whole number"],
  [{ timeout: Infinity }, "Option 'timeout' must be a whole number"],
  [{ encoding: 'utf-16le' }, "Option 'encoding' must be"],
  [{ connections: 0 }, "Option 'connections' must be a whole number from 1"],
  [{ transactions: 'yes' }, "Option 'transactions' must be true or false"],
  [{ onConnect: 'INIT' }, "Option 'onConnect' must be a function"],
  [{ user: 'ann' }, "Option 'user' is unknown"],
])('%o is refused before anything is sent', async (options, message) => {
  const qm = await fakeQm();
  const error = await failureOf(qm.connect(options));
  expect([error, error.message, qm.requests]).toEqual([
    expect.any(InvalidParameterError),
    expect.stringContaining(message),
    [],
  ]);
});

test('on Windows a command is refused, and a host is not', async () => {
  const qm = await fakeQm();
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }));
  await expect(qmStore({ command: 'qm.exe', account: 'SHOP' })).rejects.toThrow('needs a POSIX shell');
  expect((await qm.connect()).dialect).toBe('qm');
});

test('the options are needed', async () => {
  await expect(qmStore(undefined as never)).rejects.toThrow('The options must be an object');
});
