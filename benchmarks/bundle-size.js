// What `import { Schema }` adds to a browser bundle, valibot included. Fails over the budget, and if the types alone
// add anything. Usage: npm run bench:size
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const budget = 24_000;

async function bundle(name, contents) {
  const options = { bundle: true, minify: true, format: 'esm', platform: 'browser', write: false, metafile: true };
  // With the project's tsconfig.json, 'mvschema' would be the source and not what is shipped.
  // `verbatimModuleSyntax` keeps `import { type … }` as an import of the package, which is the harder case to drop.
  const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
  const stdin = { contents, resolveDir: '.', loader: 'ts' };
  const { outputFiles, metafile } = await build({ stdin, tsconfigRaw, ...options });
  const gzipped = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  console.log(`${name}: ${outputFiles[0].contents.length} bytes minified, ${gzipped} gzipped`);
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return {
    gzipped,
    minified: outputFiles[0].contents.length,
    included: inputs.flatMap(([path, { bytesInOutput }]) => (bytesInOutput > 0 ? path : [])),
  };
}

const { gzipped, included } = await bundle('import { Schema }', "export { Schema } from 'mvschema';");
const small = (z, oneOf) =>
  `export const order = ${z}.object({ status: ${z}.${oneOf}(['O', 'S']), lines: ${z}.array(${z}.object({ sku: ${z}.string(), qty: ${z}.number() })) });`;
for (const name of ['zod', 'zod/mini']) {
  const source = `import * as z from '${name}'; ${small('z', 'enum')}`;
  await bundle(`${name}, for a small schema`, `${source} export const parse = z.safeParse;`);
  await bundle(`${name}, with its JSON Schema`, `${source} export const json = z.toJSONSchema(order);`);
}
await bundle(
  'valibot, for a small schema',
  `import * as v from 'valibot'; ${small('v', 'picklist')} export const parse = v.safeParse;`,
);

const definition = "export const definition = { name: { type: 'string', path: 1 } }";
const withoutTypes = await bundle('a definition', `${definition};`);
const withTypes = await bundle(
  'a definition and the types alone',
  `import { type InferDocumentObject, type SchemaDefinition, type SchemaSource } from 'mvschema';
  ${definition} satisfies SchemaDefinition;
  export type Person = InferDocumentObject<SchemaSource<typeof definition>>;`,
);

assert.equal(withTypes.minified, withoutTypes.minified, 'The types alone add to a bundle.');
assert.deepEqual(
  included.filter((path) => path.startsWith('dist/')),
  ['dist/esm/chunks/runtime.js'],
);
assert.ok(gzipped <= budget, `The bundle is over its budget of ${budget} bytes.`);
