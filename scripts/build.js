// Builds dist/: the entry points as ESM and as CommonJS, and one rolled-up declaration file for each.
// --check-api fails if a committed API report is stale, and --update-api rewrites the reports.
// It prints nothing on success, because `prepare` runs it inside `npm pack --json`.
import { readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { bundle } from './build/bundle.js';
import { declare } from './build/declare.js';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).flatMap((target) =>
  target.import ? basename(target.import.default, '.js') : [],
);

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  declare(entries, {
    checkApi: process.argv.includes('--check-api'),
    updateApi: process.argv.includes('--update-api'),
  }),
  bundle(entries),
]);
