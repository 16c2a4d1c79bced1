import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const folder = '.scratch/large-schemas';
const options = [
  "type: 'string', enum: ['a', 'b']",
  "type: 'number', required: true",
  "type: 'ISOCalendarDateTime'",
  "type: 'boolean'",
];
const wide = Array.from(
  { length: 1000 },
  (_, index) => `f${index}: { ${options[index % 4] ?? ''}, path: ${index + 1}, dictionary: 'D${index}' }`,
).join(',\n');
// Nine embedded objects and an association's row.
const nest = (depth: number): string =>
  depth === 0 ? "[{ leaf: { type: 'number', path: 1, dictionary: 'LEAF' } }]" : `{ n: ${nest(depth - 1)} }`;

const source = `import { Schema, compileModel, memoryStore, type Filter, type FlattenDocument } from 'mvschema';
export const wide = new Schema({ ${wide} });
export const deep = new Schema(${nest(9)});
export const outer = new Schema({ deep });
export const [wideValue, deepResult] = [wide.decode(''), deep.safeDecode('')];
export const [standard, fields, validated] = [deep['~standard'].validate({}), deep.fields, deep.validate({})];
export const [Wide, Deep] = [compileModel(memoryStore(), wide, 'W'), compileModel(memoryStore(), deep, 'D')];
export const [found, made] = [Wide.find({ f997: { $gt: 1 } }), new Deep({ data: {} })];
export const filter: Filter<typeof deep> = { '${'n.'.repeat(9)}leaf': 1 };
export const flat: FlattenDocument<typeof wide>['f997'] = wideValue.f997;
export const written = wide.encode({ f996: 'a' }, { base: '', clear: ['f1'] });
export const leaf: number | null | undefined = deepResult.value${'.n'.repeat(9)}[0]?.leaf;
`;

const slower = process.env.COMPILERS === 'all' ? ['typescript-5.4', 'typescript-5.9', 'typescript'] : [];

test.each([...slower, 'typescript-7'])('%s exports a schema of 1,000 fields and one nested 10 deep', (compiler) => {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    types: [],
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: '.',
    outDir: compiler,
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/large.ts`, source);
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions, files: ['large.ts'] }));
  const { stdout, status } = spawnSync(process.execPath, [`node_modules/${compiler}/bin/tsc`, '-p', folder], {
    encoding: 'utf8',
  });
  expect([stdout, status]).toEqual(['', 0]);
  expect(readFileSync(`${folder}/${compiler}/large.d.ts`, 'utf8')).not.toMatch(/\bany\b/);
});
