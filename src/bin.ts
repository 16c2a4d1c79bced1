#!/usr/bin/env node
import { main } from './cli/main.js';
import { hasCode } from './node/system-error.js';

process.stdout.on('error', (error: Error) => {
  // A reader such as `head` has all that it wants.
  if (hasCode(error, 'EPIPE')) process.exit();
  process.stderr.write(`mvschema: ${error.message}\n`);
  process.exit(2);
});
// With nobody to read the warnings, the output and the exit status still count.
process.stderr.on('error', () => undefined);

void main(process.argv.slice(2), process).then((status) => {
  process.exitCode = status;
});
