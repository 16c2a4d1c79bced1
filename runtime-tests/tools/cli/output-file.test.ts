import { existsSync, linkSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lacksLinks } from '../../support/platform.js';
import { jsonLines, moduleOf, run, workspace } from './run.js';

function setUp() {
  const { folder, file } = workspace();
  const dictionary = file('in/BOX.dict', jsonLines({ NAME: 'D^1' }));
  const records = file('in/BOX', jsonLines({ 1: 'a' }));
  const module = file('schemas/box.ts', moduleOf({ box: { name: { type: 'string', path: 1 } } }));
  const store = file('db.ts', "import { memoryStore } from 'mvschema';\nexport default memoryStore();\n");
  const commands: [input: string, args: string[]][] = [
    [dictionary, ['generate', dictionary]],
    [records, ['generate', dictionary, '--sample', records]],
    [store, ['generate', 'BOX', '--store', store]],
    [module, ['snapshot', module]],
    [module, ['snapshot', `${folder}/schemas`]],
    [module, ['migrate', module, module, records]],
    [records, ['migrate', module, module, records]],
  ];
  return { folder, file, dictionary, commands };
}

async function expectRefusal(args: readonly string[], input: string): Promise<void> {
  const before = readFileSync(input, 'utf8');
  const { status, err } = await run([...args]);
  expect([status, err]).toEqual([2, expect.stringMatching(/--out would (overwrite|write over)/)]);
  expect(readFileSync(input, 'utf8')).toBe(before);
}

test('no command writes over an input through a hard link', async () => {
  const { folder, commands } = setUp();
  for (const [index, [input, args]] of commands.entries()) {
    linkSync(input, `${folder}/link${index}`);
    await expectRefusal([...args, '--out', `${folder}/link${index}`], input);
  }
});

test.skipIf(lacksLinks)('nor through a symbolic link', async () => {
  const { folder, commands } = setUp();
  for (const [index, [input, args]] of commands.entries()) {
    symlinkSync(input, `${folder}/link${index}`);
    await expectRefusal([...args, '--out', `${folder}/link${index}`], input);
  }
  await expectRefusal(['generate', `${folder}/in/BOX.dict`, '--out', `${folder}/new/../link0`], `${folder}/link0`);
});

test('nor in another letter case', async ({ skip }) => {
  const { folder, commands } = setUp();
  skip(!existsSync(`${folder}/DB.TS`), 'This file system tells upper case from lower.');
  for (const [input, args] of commands)
    await expectRefusal([...args, '--out', folder + input.slice(folder.length).toUpperCase()], input);
});

test("--all writes no module over another module's input", async () => {
  const { folder, file, dictionary } = setUp();
  file('in/ACE.dict', jsonLines({ NAME: 'D^1' }));
  mkdirSync(`${folder}/out`);
  linkSync(dictionary, `${folder}/out/ACE.ts`);
  const { status, err } = await run(['generate', `${folder}/in`, '--all', '--out', `${folder}/out`]);
  expect([status, err]).toEqual([1, expect.stringContaining('No module for ACE: --out would overwrite')]);
  expect(readFileSync(dictionary, 'utf8')).toBe(jsonLines({ NAME: 'D^1' }));
});

test('a record of a directory file is an input, but a module that was written there is not', async () => {
  const { folder, file } = workspace();
  const item = file('DICT/NAME', 'D\n1\n');
  await expectRefusal(['generate', `${folder}/DICT`, '--out', item], item);
  const again = () => run(['generate', `${folder}/DICT`, '--out', `${folder}/DICT/box.ts`]);
  expect([(await again()).status, (await again()).status]).toEqual([0, 0]);
});
