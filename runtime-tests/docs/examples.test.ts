// Compiles and runs every TypeScript example in the docs and in TSDoc. The blocks of one page are one
// module. After an expression or a type alias, a comment that starts `// =>` states its result.
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';

const blocksIn = (text: string): string[] => Array.from(text.matchAll(/^```ts\n(.*?)^```/gms), ([, code = '']) => code);
const filesIn = (folder: string, ending: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((name) =>
    name.endsWith(ending) ? `${folder}/${name}` : [],
  );

const examples = [
  ...['README.md', 'CONTRIBUTING.md', ...filesIn('docs', '.md')].map((path) => ({
    path,
    code: blocksIn(readFileSync(path, 'utf8')).join('\n'),
  })),
  ...filesIn('src', '.ts').flatMap((path) =>
    blocksIn(readFileSync(path, 'utf8').replace(/^ *\* ?/gm, '')).map((code) => ({ path, code })),
  ),
].filter(({ code }) => code !== '');

function withAssertions(code: string): string {
  const statements = ts
    .createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true)
    .statements.map((statement) => {
      const stated = /^\s*\/\/ =>(.*(?:\n\/\/ {2,}.*)*)/.exec(code.slice(statement.end))?.[1]?.replaceAll('\n//', '\n');
      if (stated === undefined) return statement.getFullText();
      if (ts.isTypeAliasDeclaration(statement))
        return `\n${statement.getText()}\ntrue satisfies StatedType<${statement.name.text}, ${stated}\n>;`;
      return ts.isExpressionStatement(statement)
        ? `\nstatedValue(${statement.expression.getText()}, ${stated}\n);`
        : statement.getFullText();
    });
  return `import type { Assert as StatedType } from 'mvschema/testing';\nimport { deepStrictEqual } from 'node:assert';
const statedValue = (actual: unknown, stated: unknown): void => deepStrictEqual(actual, stated);\n${statements.join('')}`;
}

test('every example compiles, runs, and gives the results that it states', () => {
  const folder = scratchFolder();
  const names = examples.map(({ path, code }, index) => {
    const name = `${path.replace(/\W/g, '-')}-${index}`;
    const source = withAssertions(code);
    expect(source.match(/^(statedValue\(|true satisfies StatedType)/gm)?.length, `results checked in ${path}`).toBe(
      code.match(/\/\/ =>/g)?.length,
    );
    writeFileSync(`${folder}/${name}.ts`, source);
    return name;
  });
  const compilerOptions = { strict: true, target: 'es2022', module: 'nodenext', types: ['node'], skipLibCheck: true };
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions }));
  expect(
    spawnSync(process.execPath, ['node_modules/typescript-7/bin/tsc', '-p', folder], { encoding: 'utf8' }).stdout,
  ).toBe('');

  writeFileSync(`${folder}/all.js`, names.map((name) => `await import('./${name}.js');`).join('\n'));
  const { stderr, status } = spawnSync(process.execPath, ['all.js'], { cwd: folder, encoding: 'utf8' });
  expect([stderr, status, names.length > 20]).toEqual(['', 0, true]);
});

test('the demo runs to its end', () => {
  const { stdout, stderr, status } = spawnSync(process.execPath, ['examples/demo.js'], { encoding: 'utf8' });
  expect([stderr, status]).toEqual(['', 0]);
  expect(stdout).toMatch(/before +(.*)4500(.*)\n +after +\1?.*3995\2/);
});
