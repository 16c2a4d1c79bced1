#!/usr/bin/env node
// Stands in for `qm`, and holds each of its answers back for a millisecond, as a network would.
import { spawn } from 'node:child_process';
import { Socket } from 'node:net';

const { stdio } = spawn(process.env.MVSCHEMA_QM, process.argv.slice(2), {
  stdio: ['ignore', 'ignore', 'inherit', 'pipe', 'pipe'],
});
const answers = new Socket({ fd: 4, readable: false });
new Socket({ fd: 3, writable: false }).pipe(stdio[3]);
stdio[4].on('data', (chunk) => setTimeout(() => answers.write(chunk), 1));
