// Node takes longer to find a module than to run it, so each build is a few files. They are not minified, and no code
// is in two of them: entry points share chunks, and so classes.
import { chmodSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

// A user's bundler drops a whole file more surely than a class in one, so what `Schema` reaches stands apart.
const groups = [
  { name: 'runtime', test: /src[\\/](base|definition|runtime)[\\/](?!record[\\/]store-text)/, priority: 1 },
  { name: 'odm', test: /src[\\/]odm[\\/](query|document|stores|model)[\\/]/ },
];

const bundleAs = (format, entries) =>
  build({
    input: Object.fromEntries(entries.map((entry) => [entry, `src/${entry}.ts`])),
    external: /^(node:|valibot$|jiti$)/,
    platform: 'neutral',
    transform: { target: 'es2022' },
    preserveEntrySignatures: 'strict',
    onLog(level, log) {
      if (level === 'warn') throw new Error(log.message);
    },
    output: {
      format,
      dir: `dist/${format}`,
      chunkFileNames: 'chunks/[name].js',
      codeSplitting: { groups },
      minifyInternalExports: false,
      esModule: true,
      strict: true,
      // The documentation is in the declarations.
      comments: { jsdoc: false },
    },
  });

export async function bundle(entries) {
  // The command line runs as ESM only.
  await Promise.all([bundleAs('esm', [...entries, 'bin']), bundleAs('cjs', entries)]);
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
  chmodSync('dist/esm/bin.js', 0o755);
}
