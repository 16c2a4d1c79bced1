#!/usr/bin/env node
import { main } from './tools/cli/main.js';
import { hasCode } from './files/system-error.js';

process.stdout.on('error', (error: Error) => {
  // The program that reads our output, such as `head`, has closed the pipe. That is not a failure.
  if (hasCode(error, 'EPIPE')) process.exit();
  process.stderr.write(`mvschema: ${error.message}\n`);
  process.exit(2);
});
// If stderr is closed, carry on without the warnings: the output and the exit status are still wanted.
process.stderr.on('error', () => undefined);

// If `main` waits for a promise that never settles, Node runs out of work and exits with status 0, as if all were well.
function reportStall(): void {
  process.stderr.write('mvschema: A module or a store waits for a promise that never settles.\n');
  process.exitCode = 2;
}
process.once('beforeExit', reportStall);

void main(process.argv.slice(2), process).then((status) => {
  process.off('beforeExit', reportStall);
  process.exitCode = status;
  // Exit once both streams are flushed. A user's module may hold a connection or a timer that would keep Node running.
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
});
