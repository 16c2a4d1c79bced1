import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';

const errorsOf = (code: string): number[] =>
  (ts.transpileDeclaration(code, { compilerOptions: { isolatedDeclarations: true } }).diagnostics ?? []).map(
    (error) => error.code,
  );

test('the pattern for isolatedDeclarations has no error, and needs its annotations', () => {
  const [, example = ''] =
    /`isolatedDeclarations`[^]*?```ts([^]*?)```/.exec(readFileSync('docs/types.md', 'utf8')) ?? [];
  expect(errorsOf(example)).toEqual([]);
  expect(errorsOf(example.replace(': Schema<typeof bookFields>', ''))).toEqual([9010]);
});
