import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { qmStore } from '../../../src/qm.js';
import { fakeQm } from '../../support/fake-qm.js';
import { scratchFolder } from '../../support/scratch.js';
import { recordsOf } from '../../support/stores.js';
import { lacksShell } from '../../support/platform.js';

function program(source: string): string {
  const path = `${scratchFolder()}/qm.cjs`;
  writeFileSync(path, `#!${process.execPath}\n${source}`, { mode: 0o755 });
  return path;
}

/** Stands in for `qm`: it joins the descriptors that its arguments name to the fake server. */
const relayTo = (port: number): string =>
  program(`const net = require('node:net');
const [, out, input] = /^-Q -C(\\d)!(\\d)$/.exec(process.argv.slice(2).join(' '));
const server = net.connect(${port}, '127.0.0.1').on('close', () => process.kill(process.pid, 'SIGKILL'));
server.once('data', () => new net.Socket({ fd: +input }).pipe(server).pipe(new net.Socket({ fd: +out })));`);

test.skipIf(lacksShell)('by pipe it logs in with no password, and outlives a crash of the process', async () => {
  const qm = Object.assign(await fakeQm({ F: { 1: 'a' } }), { chunkSize: 3 });
  const store = await qmStore({ command: relayTo(qm.port), account: 'SHOP' });
  expect(qm.requests).toEqual([
    [25, ''],
    [3, 'SHOP'],
  ]);
  qm.intercept = (message) => (message === 21 ? 'drop' : undefined);
  await expect(store.select({ file: 'F', sentence: 'select F', skip: 0, limit: 1 })).rejects.toThrow(
    'ended with SIGKILL',
  );
  expect(await recordsOf(store, 'F', '1')).toEqual(['a']);
  await store.close();
});

test.skipIf(lacksShell)('a command that is missing or fails is named, with its complaint', async () => {
  const missing = `${scratchFolder()}/qm`;
  await expect(qmStore({ command: missing, account: 'SHOP' })).rejects.toMatchObject({
    message: expect.stringContaining(`QM (${missing}) failed: it could not be started`) as string,
    cause: { code: 'ENOENT' },
  });
  const command = program("console.error('QM has not been started'); process.exit(1);");
  await expect(qmStore({ command, account: 'SHOP' })).rejects.toThrow('exit status 1 (QM has not been started)');
});

test.skipIf(lacksShell)('a process that ends without a word may have met the user limit', async () => {
  await expect(qmStore({ command: program('process.exit(1);'), account: 'SHOP' })).rejects.toThrow('(NUMUSERS)');
});

test.skipIf(lacksShell)('a script runs to its last answer and then ends, with no close', () => {
  // It answers every request with "done".
  const command = program(`const net = require('node:net'), out = new net.Socket({ fd: 4 });
new net.Socket({ fd: 3 }).on('data', () => setTimeout(() => out.write(Buffer.from('0a000000000000000000', 'hex')), 50)).on('end', process.exit);`);
  const script = `require('mvschema/qm').qmStore({ command: process.argv[1], account: 'A' }).then((store) => console.log(store.dialect))`;
  expect(spawnSync(process.execPath, ['-e', script, command], { encoding: 'utf8', timeout: 60_000 })).toMatchObject({
    stdout: 'qm\n',
    status: 0,
  });
});

test.skipIf(lacksShell)('the process starts with SIGPIPE ignored', async () => {
  const command = `${scratchFolder()}/q m`;
  writeFileSync(command, '#!/bin/sh\nkill -PIPE $$\necho "outlived it with $*" >&2\nexit 1', { mode: 0o755 });
  await expect(qmStore({ command, account: 'SHOP' })).rejects.toThrow('(outlived it with -Q -C4!3)');
});
