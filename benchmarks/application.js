// A whole application for the compiler: 50 schemas of 30 fields, and their use. Each stage includes those before it.

const range = (count) => Array.from({ length: count }, (_, index) => index);
const kinds = ['string', 'number', 'date', 'enum', 'boolean'];
const defaults = { number: '0', boolean: 'false' };

/** How each library spells a field, a schema, and its uses. `parse` reads one field, and `change` writes one. */
const libraries = {
  mvschema: {
    header:
      "import { Schema, compileModel, edit, memoryStore, withRowIds } from 'mvschema';\nconst store = memoryStore();",
    scalar({ kind, path, members, required, fallback }) {
      const type = { date: 'ISOCalendarDate', enum: 'string' }[kind] ?? kind;
      const options = [
        members && `enum: [${members}]`,
        required && 'required: true',
        fallback && `default: ${fallback}`,
      ];
      return `{ type: '${type}', path: ${path}, dictionary: 'D${path}', ${options.filter(Boolean).join(', ')} }`;
    },
    schema: (fields, columns) => `new Schema({ ${fields}, rows: [{ ${columns} }] })`,
    parse: (schema) => `${schema}.decode('')`,
    change: (schema, patch) => `${schema}.encode(${patch}, { base: '' })`,
  },
  valibot: {
    header: "import * as v from 'valibot';",
    scalar({ kind, members, required, fallback }) {
      const plain =
        { date: 'v.pipe(v.string(), v.isoDate())', enum: `v.picklist([${members}])` }[kind] ?? `v.${kind}()`;
      const field = required ? plain : `v.nullable(${plain})`;
      return fallback ? `v.optional(${field}, ${fallback})` : field;
    },
    schema: (fields, columns) => `v.object({ ${fields}, rows: v.array(v.object({ ${columns} })) })`,
    parse: (schema) => `v.parse(${schema}, '')`,
    change: (schema, patch) => `v.parse(v.partial(${schema}), ${patch})`,
  },
  zod: {
    header: "import * as z from 'zod';",
    scalar({ kind, members, required, fallback }) {
      const plain = { date: 'z.iso.date()', enum: `z.enum([${members}])` }[kind] ?? `z.${kind}()`;
      return `${plain}${required ? '' : '.nullable()'}${fallback ? `.default(${fallback})` : ''}`;
    },
    schema: (fields, columns) => `z.object({ ${fields}, rows: z.array(z.object({ ${columns} })) })`,
    parse: (schema) => `${schema}.parse('')`,
    change: (schema, patch) => `${schema}.partial().parse(${patch})`,
  },
};

function schemaOf(library, id, hasDefaults) {
  const fields = range(30).map((index) => {
    const path = index + 1;
    const kind = kinds[path % kinds.length];
    const members = kind === 'enum' ? [`'member${id}x${path}'`, "'other'"] : undefined;
    const fallback = hasDefaults ? defaults[kind] : undefined;
    return `field${id}x${path}: ${library.scalar({ kind, path, members, required: path % 3 === 0, fallback })}`;
  });
  return library.schema(fields.slice(0, 25).join(', '), fields.slice(25).join(', '));
}

// `use` gives the code that a stage adds for one schema. `hasPeers` says that zod and valibot have something like it.
const steps = [
  {
    name: 'declared and decoded',
    budget: 22_000,
    hasPeers: true,
    use: (id, library) => `export const read${id}: number | null = ${library.parse(`schema${id}`)}.field${id}x1;`,
  },
  { name: 'with defaults', budget: 22_000, hasPeers: true, use: () => '' },
  {
    name: 'with a model',
    budget: 30_000,
    use: (id) => `const Model${id} = compileModel(store, schema${id}, 'F');
      export const get${id} = async () => (await Model${id}.findById('1'))?.field${id}x5;`,
  },
  {
    name: 'with an edit and an encode',
    budget: 59_000,
    hasPeers: true,
    use(id, library) {
      const write = `export const write${id} = ${library.change(`schema${id}`, `{ field${id}x1: 1 }`)};`;
      const edit = `export const edit${id} = () => edit(Model${id}, '1', (model) => { model.field${id}x1 = 2; });`;
      return library === libraries.mvschema ? write + edit : write;
    },
  },
  {
    name: 'with a filter and a sort',
    budget: 115_000,
    use: (id) =>
      `export const find${id} = () => Model${id}.find({ field${id}x1: { $gt: 1 } }, { sort: [['field${id}x5', 1]] });`,
  },
  {
    name: 'with row ids, read and written',
    budget: 200_000,
    use: (id) => `const withIds${id} = withRowIds(schema${id});
      export const rows${id} = withIds${id}.encode({ rows: withIds${id}.decode('').rows.slice(1) }, { base: '' });`,
  },
];

function sourceOf(library, stage) {
  const used = steps.slice(0, stage + 1).filter((step) => step.hasPeers || library === libraries.mvschema);
  const files = range(50).flatMap((id) => [
    `export const schema${id} = ${schemaOf(library, id, stage > 0)};`,
    ...used.map((step) => step.use(id, library)),
  ]);
  return [library.header, ...files].join('\n');
}

/** Each stage, with its source text for each library that has it. */
export const stages = steps.map(({ name, budget, hasPeers }, stage) => {
  const names = hasPeers ? Object.keys(libraries) : ['mvschema'];
  return { name, budget, sources: Object.fromEntries(names.map((key) => [key, sourceOf(libraries[key], stage)])) };
});
