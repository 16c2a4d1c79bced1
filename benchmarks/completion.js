// How long the editor takes to list the members of an object of 50 models, against one of 50 zod schemas. Each try
// follows a change to the file, as a keystroke does. Usage: npm run bench:completion
import { resolve } from 'node:path';
import ts from 'typescript-5.9';
import { stages } from './application.js';
import { median } from './measure.js';

const fileName = resolve('.scratch/completion.ts');
const options = {
  strict: true,
  skipLibCheck: true,
  types: [],
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
};
let text = '';
let version = 0;

const service = ts.createLanguageService({
  getCompilationSettings: () => options,
  getScriptFileNames: () => [fileName],
  getScriptVersion: (name) => String(name === fileName ? version : 0),
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === fileName ? text : (ts.sys.readFile(name) ?? '')),
  getCurrentDirectory: () => process.cwd(),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  fileExists: (name) => name === fileName || ts.sys.fileExists(name),
  readFile: (name) => ts.sys.readFile(name),
});

function milliseconds(source, prefix) {
  const members = Array.from({ length: 50 }, (_, id) => prefix + id);
  text = `${source}\nconst all = { ${members.join(', ')} };\nall.`;
  version++;
  const start = performance.now();
  const { entries } = service.getCompletionsAtPosition(fileName, text.length, {});
  if (entries.length !== members.length) throw new Error(`There are ${entries.length} completions, and not 50.`);
  return performance.now() - start;
}

const sourcesOf = (name) => stages.find((stage) => stage.name === name).sources;
const tries = Array.from({ length: 7 }, () => ({
  models: milliseconds(sourcesOf('with a model').mvschema, 'Model'),
  zod: milliseconds(sourcesOf('with defaults').zod, 'schema'),
}));
const models = median(tries.map((one) => one.models));
const zod = median(tries.map((one) => one.zod));
console.log(`completion on 50 models: ${models.toFixed(0)} ms, ${(models / zod).toFixed(2)}× that on 50 zod schemas`);
