// An ESLint rule. Unlike `import/no-cycle` it counts imports of types, which a reader has to follow too.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ts from 'typescript';

const targetOf = (file, specifier) =>
  specifier.startsWith('.') ? resolve(dirname(file), specifier).replace(/\.js$/, '.ts') : '';

const known = new Map();

function importsOf(file) {
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  if (!known.has(text)) known.set(text, ts.preProcessFile(text).importedFiles);
  return known.get(text).map(({ fileName }) => targetOf(file, fileName));
}

/** The files that lead from `file` to `goal`, if any do. */
function routeTo(goal, file, seen) {
  if (file === goal) return [file];
  if (seen.has(file)) return undefined;
  seen.add(file);
  for (const next of importsOf(file)) {
    const route = routeTo(goal, next, seen);
    if (route) return [file, ...route];
  }
  return undefined;
}

export default {
  create(context) {
    const seen = new Set();
    return {
      ':matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration)[source]'(node) {
        const route = routeTo(context.filename, targetOf(context.filename, node.source.value), seen);
        if (route)
          context.report({
            node,
            message: `This closes a circle: ${route.map((file) => basename(file)).join(' > ')}.`,
          });
      },
    };
  },
};
