import { resolve } from 'node:path';
import ts from 'typescript';

// A file inside the package, so that 'mvschema' resolves to the built declarations as it does for users.
const fileName = resolve('.scratch/editor.ts');
const options: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: [],
  skipLibCheck: true,
};
const header = "import { Schema, compileModel, memoryStore } from 'mvschema'; import * as mv from 'mvschema';\n";

let source = '';
let version = 0;

const service = ts.createLanguageService({
  getCompilationSettings: () => options,
  getScriptFileNames: () => [fileName],
  getScriptVersion: (name) => (name === fileName ? String(version) : '0'),
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === fileName ? source : (ts.sys.readFile(name) ?? '')),
  getCurrentDirectory: () => process.cwd(),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  fileExists: (name) => name === fileName || ts.sys.fileExists(name),
  readFile: (name) => ts.sys.readFile(name),
});

/** Opens some code, and gives the position of the `§` in it. */
function open(code: string): number {
  source = header + code.replace('§', '');
  version++;
  return header.length + code.indexOf('§');
}

/** Each error's text, and the code that it underlines. */
export function errorsIn(code: string): { at: string; text: string }[] {
  open(code);
  return service.getSemanticDiagnostics(fileName).map(({ start = 0, length = 0, messageText }) => ({
    at: source.slice(start, start + length),
    text: ts.flattenDiagnosticMessageText(messageText, '\n'),
  }));
}

export function hoverAt(code: string): { type: string; documentation: string } {
  const info = service.getQuickInfoAtPosition(fileName, open(code));
  return {
    type: ts.displayPartsToString(info?.displayParts).replace(/\s+/g, ' '),
    documentation: ts.displayPartsToString(info?.documentation),
  };
}

export function completionsAt(code: string): string[] {
  return (service.getCompletionsAtPosition(fileName, open(code), {})?.entries ?? [])
    .map(({ name }) => name.replaceAll('"', ''))
    .sort();
}
