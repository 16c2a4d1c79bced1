import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compareText } from '../../../base/values/collections.js';
import { looksLikeGeneratedModule } from '../../dictionary/print-schema.js';

export const hasModuleExtension = (name: string): boolean => /\.[cm]?[jt]sx?$/.test(name);

const skippedFolder = /^(node_modules|tests?|__tests__|__mocks__|__fixtures__)$/;
const declarationName = /\.d(\.json)?\.[cm]?ts$/;
const testName = /\.(test|spec|test-d|spec-d|bench)\.\w+$/;

/**
 * Lists the modules in a folder and its subfolders, leaving out tests, declarations and compiled copies. The paths are
 * sorted, relative to the folder, and use `/` on every system.
 */
export function modulesIn(folder: string): string[] {
  const modules: string[] = [];
  const visited = new Set<string>();
  function search(prefix: string): void {
    const directory = join(folder, prefix);
    // A link may lead back to a folder that holds it.
    const real = realpathSync(directory);
    if (visited.has(real)) return;
    visited.add(real);
    const entries = readdirSync(directory, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
    const names = new Set(entries.map(({ name }) => name));
    for (const entry of entries.sort((a, b) => compareText(a.name, b.name))) {
      const { name } = entry;
      const path = join(directory, name);
      const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
      if (target?.isDirectory()) {
        if (!skippedFolder.test(name)) search(`${prefix}${name}/`);
      } else if (
        hasModuleExtension(name) &&
        !declarationName.test(name) &&
        !hasTypeScriptSibling(name, names) &&
        !isTest(path)
      )
        modules.push(prefix + name);
    }
  }
  search('');
  return modules;
}

/** Whether a file is the compiled copy of a TypeScript file beside it, as `a.js` is of `a.ts`. */
function hasTypeScriptSibling(name: string, siblings: ReadonlySet<string>): boolean {
  const source = name.replace(/js(x?)$/, 'ts$1');
  return source !== name && siblings.has(source);
}

/**
 * Whether a file is a test, by its name. A generated module is not, though `generate --all` writes `product.spec.ts`
 * for a database file named `product.spec`.
 */
function isTest(path: string): boolean {
  return testName.test(path) && !looksLikeGeneratedModule(readFileSync(path, 'utf8').replaceAll('\r\n', '\n'));
}

/**
 * Matches the start of a D, A or S dictionary item: its type, a mark or a line end, and an attribute number. The file
 * is read as Latin-1, so the mark U+F8FE appears as its three UTF-8 bytes.
 */
const itemStart = /^[DAS][^\r\n\xfe]*?(\r\n?|\n|\xfe|\xef\xa3\xbe)\d+([\r\n\xfe\xef]|$)/;

const largestItem = 64 * 1024;

/** Tells a folder of modules from a dictionary that is a directory file, whose items may have names such as `order.ts`. */
export function isFolderOfModules(folder: string): boolean {
  if (modulesIn(folder).length === 0) return false;
  return !readdirSync(folder).some((name) => {
    const path = join(folder, name);
    const file = statSync(path, { throwIfNoEntry: false });
    return file?.isFile() === true && file.size < largestItem && itemStart.test(readFileSync(path, 'latin1'));
  });
}
