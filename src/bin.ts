#!/usr/bin/env node
import { main } from './tools/cli/main.js';
import { hasCode } from './files/system-error.js';

process.stdout.on('error', (error: Error) => {
  // A reader such as `head` has all that it wants.
  if (hasCode(error, 'EPIPE')) process.exit();
  process.stderr.write(`mvschema: ${error.message}\n`);
  process.exit(2);
});
// With nobody to read the warnings, the output and the exit status still count.
process.stderr.on('error', () => undefined);

// Node would end with status 0, as if all were well.
function reportStall(): void {
  process.stderr.write('mvschema: A module or a store waits for a promise that never settles.\n');
  process.exitCode = 2;
}
process.once('beforeExit', reportStall);

void main(process.argv.slice(2), process).then((status) => {
  process.off('beforeExit', reportStall);
  process.exitCode = status;
  // A user's module may hold a connection or a timer that nothing here can close.
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
});
