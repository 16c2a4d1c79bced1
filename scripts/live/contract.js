import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { checkStore } from 'mvschema/testing';
import { command, emptyFile, whileLocked, withStore } from './account.js';
import { failedCalls, timeouts, typedCalls } from './subroutines.js';

function checkContract(options) {
  const files = [emptyFile('MVSCHEMA.CHECK'), emptyFile('MVSCHEMA.OTHER')];
  return withStore(options, (first) =>
    withStore(options, (second) =>
      checkStore(() => first, { files, secondConnection: () => second, whileLocked, abortable: true }),
    ),
  );
}

export const contractByPipe = () => checkContract({});

export async function contractByTcp() {
  // QM listens on no port itself. As under inetd, each connection becomes the input and output of a process.
  const server = createServer({ pauseOnConnect: true }, (socket) => {
    spawn(command, ['-n', '-q'], { stdio: [socket, socket, 'inherit'], timeout: 120_000 });
    socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { MVSCHEMA_QM_USERNAME: username, MVSCHEMA_QM_PASSWORD: password } = process.env;
  const options = { command: undefined, host: '127.0.0.1', port: server.address().port, username, password };
  try {
    for (const run of [checkContract, typedCalls, failedCalls, timeouts]) await run(options);
    await assert.rejects(
      withStore({ ...options, password: 'not the password' }, () => undefined),
      /could not log in/,
    );
  } finally {
    server.close();
  }
}
