// What the types cost the compiler, in instantiations. The counts are deterministic, so a budget can fail CI.
// Usage: npm run bench:types [-- --budgets-only]
import { stages } from './application.js';
import { instantiations } from './instantiations.js';

const range = (count) => Array.from({ length: count }, (_, index) => index + 1);
const kinds = ['string', 'number', 'boolean', 'enum'];

const libraries = {
  mvschema: {
    header: "import { Schema, type InferDocumentObject as Infer, type Filter } from 'mvschema';",
    scalar: ({ kind, members, path, required }) =>
      `{ type: '${members ? 'string' : kind}', path: ${path}, dictionary: 'D${path}'${members ? `, enum: [${members}]` : ''}${required ? ', required: true' : ''} }`,
    rows: (fields) => `[{ ${fields} }]`,
    schema: (fields) => `new Schema({ ${fields} })`,
  },
  valibot: {
    header: "import * as v from 'valibot'; import type { InferOutput as Infer } from 'valibot';",
    scalar: ({ kind, members, required }) =>
      `${required ? '' : 'v.nullable'}(${members ? `v.picklist([${members}])` : `v.${kind}()`})`,
    rows: (fields) => `v.array(v.object({ ${fields} }))`,
    schema: (fields) => `v.object({ ${fields} })`,
  },
  zod: {
    header: "import * as z from 'zod'; import type { output as Infer } from 'zod';",
    scalar: ({ kind, members, required }) =>
      `${members ? `z.enum([${members}])` : `z.${kind}()`}${required ? '' : '.nullable()'}`,
    rows: (fields) => `z.array(z.object({ ${fields} }))`,
    schema: (fields) => `z.object({ ${fields} })`,
  },
  arktype: {
    header: "import { type } from 'arktype'; type Infer<T extends { infer: unknown }> = T['infer'];",
    scalar: ({ kind, members, required }) => `"${members?.join(' | ') ?? kind}${required ? '' : ' | null'}"`,
    rows: (fields) => `[{ ${fields} }, '[]']`,
    schema: (fields) => `type({ ${fields} })`,
  },
};

/** A schema whose last five fields are an association, and a function that makes the compiler work out every field's type. */
function fileOf(library, id, width) {
  const fields = range(width).map((path) => {
    const kind = kinds[path % kinds.length];
    return {
      name: `field${id}x${path}`,
      kind,
      path,
      required: path % 5 === 0,
      members: kind === 'enum' ? [`'m${id}x${path}'`, "'other'"] : undefined,
    };
  });
  const layout = (write, rows) => {
    const list = (some) => some.map((field) => `${field.name}: ${write(field)}`).join(', ');
    return `${list(fields.slice(0, -5))}, rows: ${rows(list(fields.slice(-5)))}`;
  };
  const expected = layout(
    ({ kind, members, required }) => `${members?.join(' | ') ?? kind}${required ? '' : ' | null'}`,
    (row) => `{ ${row} }[]`,
  );
  return `export const file${id} = ${library.schema(layout(library.scalar, library.rows))};
export const use${id} = (record: Infer<typeof file${id}>): { ${expected} } => record;\n`;
}

const workloads = [
  {
    name: '50 schemas of 30 fields',
    budget: 40_000,
    source: (library) =>
      range(50)
        .map((id) => fileOf(library, id, 30))
        .join(''),
  },
  { name: 'one schema of 30 fields', budget: 2_500, source: (library) => fileOf(library, 1, 30) },
  {
    name: 'the same with a typo',
    budget: 6_500,
    errors: true,
    source: (library) => fileOf(library, 1, 30).replace('number', 'numbr'),
  },
  { name: 'one schema of 1,000 fields', budget: 28_500, source: (library) => fileOf(library, 1, 1000) },
  {
    name: 'a Filter on 300 fields',
    budget: 15_000,
    only: 'mvschema',
    source: (library) =>
      `${fileOf(library, 1, 300)} export const filter: Filter<typeof file1> = { field1x1: { $gt: 1 }, $or: [{ field1x3: 'other' }, { 'rows.field1x300': { $contains: 'a' } }] };`,
  },
];

const measured = process.argv.includes('--budgets-only') ? ['mvschema'] : Object.keys(libraries);
const table = {};

function addRow(name, budget, counts) {
  table[name] = { budget, ...Object.fromEntries(counts) };
  if (table[name].mvschema <= budget) return;
  console.error(`Over budget: ${name}`);
  process.exitCode = 1;
}

for (const { name, budget, source, errors = false, only } of workloads) {
  const counts = measured
    .filter((key) => (only ?? key) === key)
    .map((key) => [key, instantiations(`${libraries[key].header}\n${source(libraries[key])}`, errors)]);
  addRow(name, budget, counts);
}
for (const { name, budget, sources } of stages) {
  const counts = measured.filter((key) => key in sources).map((key) => [key, instantiations(sources[key], false)]);
  addRow(`application: ${name}`, budget, counts);
}
console.table(table);
