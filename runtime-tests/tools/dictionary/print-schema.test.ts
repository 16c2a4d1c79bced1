import { runInNewContext } from 'node:vm';
import { format } from 'prettier';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { importDictionary, printSchema } from '../../../src/dictionary.js';
import { Schema } from '../../../src/index.js';
import { errorsIn, hoverAt } from '../../support/editor.js';
import { mv, text } from '../../support/records.js';

const ids = [
  '1ST',
  'A.B',
  'A_B',
  'a-b',
  'SAVE',
  'constructor',
  '__proto__',
  '_id',
  'TYPE',
  '$$$',
  `it's "q"\\`,
  '*/ evil() /*',
  'A\nB\u2028',
  '${evil()}',
  'ÅR²',
  '\ud800',
  'X'.repeat(90),
];
const heading = '*/ evil(); /* @ts-expect-error\n@deprecated \u202e';
const hostile = importDictionary([
  ...ids.map((_id, index) => ({
    _id,
    record: mv(`D^${index + 1}^^${heading}^^${index % 3 === 0 ? `M^${ids[index % 2] ?? ''}` : 'S'}`),
  })),
  { _id: 'AB', record: mv(`I^1^D^${heading}`) },
  { _id: 'PLAIN', record: mv('D^50^^Plain heading^^M') },
]);

/** The editor's file has imports of its own. */
const withoutImport = (source: string): string =>
  source.replace(/^import .*/, "import type { InferDocumentObject } from 'mvschema';");

function run(source: string): Record<string, Schema> {
  const exports = {};
  runInNewContext(ts.transpile(source, { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 }), {
    exports,
    require: () => ({ Schema }),
  });
  return exports;
}

test('hostile names and headings compile, stay text, and show in hovers', () => {
  const source = printSchema(hostile, { name: 'orders' });
  expect(errorsIn(withoutImport(source))).toEqual([]);
  expect(
    run(source)
      .orders?.fields.map(({ dictionary }) => dictionary?.trim())
      .sort(),
  ).toEqual([...ids, 'PLAIN'].map((id) => id.trim()).sort());
  expect(hoverAt(`${withoutImport(source)} declare const order: Orders; order.§plain;`).documentation).toBe(
    'Plain heading',
  );
});

test('the module is as Prettier would leave it', async () => {
  const items = [
    { _id: 'NAME', record: mv('D^1^^Name') },
    { _id: 'X'.repeat(60), record: mv('D^2^MD2^^^MS') },
    { _id: 'QTY', record: mv('D^3^MD0^^^M^LINES') },
    { _id: 'SUM', record: mv('I^1^MD2^Sum') },
  ];
  for (const source of [items, items.slice(0, 3)].map((some) => printSchema(importDictionary(some)))) {
    expect(await format(source, { parser: 'typescript', singleQuote: true, printWidth: 120 })).toBe(source);
  }
});

test.each([
  ['ORDER.LINES', 'orderLines'],
  ['class', 'classSchema'],
  ['schema', 'schema'],
  ['2024', 'records2024'],
  ['Årsbok; evil()', 'arsbokEvil'],
  ['', 'records'],
])('the name %j exports %s', (name, constant) => {
  const source = printSchema({ definition: { a: text(1) } }, { name });
  expect([errorsIn(withoutImport(source)), Object.keys(run(source))]).toEqual([[], [constant]]);
});

test('any sound definition prints, and no other does', () => {
  const a = {
    ...text('1.2'),
    enum: ["o'", 'b'],
    match: /a\/\n/i,
    foreignKey: { splitCharacter: '*', 0: { file: ['F'], entityName: 'f' } },
  };
  expect(run(printSchema({ definition: { a } })).records?.fields[0]?.definition).toEqual(a);
  expect(() => printSchema({ definition: { a: { type: 'number', path: 'evil()' } } })).toThrow('bad path');
  expect(() => printSchema({ definition: { a: new Schema({}) } })).toThrow('embedded Schema');
});
