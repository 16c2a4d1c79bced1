import { compileDefinition } from '../../definition/compile-definition.js';
import { isSchema } from '../../definition/source.js';
import { isDataObject } from '../../base/values/data.js';
import { checkOptionNames } from '../../base/issues/check-options.js';
import { refuse } from '../../base/issues/errors.js';
import { isRegExp } from '../../base/values/guards.js';
import type { ImportedSchema } from './build-definition.js';
import { camelCase, capitalize } from './names.js';

const lineWidth = 120;
const importLine = "import { Schema, type InferDocumentObject } from 'mvschema';";

/** Whether source text starts and ends like a module that `printSchema` wrote. */
export const looksLikeGeneratedModule = (source: string): boolean =>
  source.startsWith(`${importLine}\n\nexport const `) &&
  /\nexport type \w+ = InferDocumentObject<typeof \w+>;\n$/.test(source);

const reservedWords =
  'arguments await break case catch class const continue debugger default delete do else enum eval export exports extends false finally for ' +
  'function if implements import in instanceof interface let module new null package private protected public require return static super ' +
  'switch this throw true try typeof undefined var void while with yield';

/**
 * Writes a TypeScript module that exports a schema as `name`, in camel case, and its record type with a capital.
 * The same input always gives the same text, and no name or heading in it can become code.
 *
 * @example
 * ```ts
 * import { importEquates, printSchema } from 'mvschema/dictionary';
 *
 * printSchema(importEquates('EQU NAME TO 1'), { name: 'people' }).includes('export type People'); // => true
 * ```
 */
export function printSchema(
  {
    definition,
    dictionaries = {},
    idJustify,
    headings = {},
  }: Pick<ImportedSchema, 'definition'> & Partial<ImportedSchema>,
  options: { readonly name?: string | undefined } = {},
): string {
  checkOptionNames(options, ['name']);
  compileDefinition({ definition, options: { dictionaries, idJustify } });
  const { constant, type } = schemaAndTypeNames(options.name ?? '');

  /** Returns a value of the definition as source text. `used` is how many columns of the line come before the value. */
  function print(value: unknown, path: string, indent: string, used: number): string {
    if (isSchema(value)) refuse(`Field '${path}' is an embedded Schema, which can't be printed. Use its definition.`);
    if (typeof value === 'string') return quote(value);
    if (isRegExp(value)) return String(value);
    const inner = `${indent}  `;
    if (Array.isArray(value)) {
      const oneLine = `[${value.map((item) => print(item, path, indent, used + 2)).join(', ')}]`;
      return !oneLine.includes('\n') && used + oneLine.length < lineWidth
        ? oneLine
        : `[\n${value.map((item) => `${inner}${print(item, path, inner, inner.length)},\n`).join('')}${indent}]`;
    }
    if (!isDataObject(value)) return String(value);

    const entries = Object.entries(value).filter(([, child]) => child !== undefined);
    const hasFields = typeof (value.type ?? value.entityName) !== 'string' || path === '';
    const properties = entries.map(([key, child]) => {
      const childPath = path === '' ? key : `${path}.${key}`;
      const heading = hasFields && Object.hasOwn(headings, childPath) ? headings[childPath] : undefined;
      const label = `${printKey(key)}: `;
      return (
        (heading === undefined ? '' : `/** ${escapeForDocComment(heading)} */\n${inner}`) +
        label +
        print(child, childPath, inner, inner.length + label.length)
      );
    });
    if (properties.length === 0) return '{}';
    const oneLine = `{ ${properties.join(', ')} }`;
    return !hasFields && !oneLine.includes('\n') && used + oneLine.length < lineWidth
      ? oneLine
      : `{\n${properties.map((property) => `${inner}${property},\n`).join('')}${indent}}`;
  }

  const settings = [
    ...(idJustify === undefined ? [] : [`    idJustify: ${quote(idJustify)},\n`]),
    ...(Object.keys(dictionaries).length === 0 ? [] : [`    dictionaries: ${print(dictionaries, '', '    ', 0)},\n`]),
  ];
  const parameters =
    settings.length === 0
      ? print(definition, '', '', 0)
      : `\n  ${print(definition, '', '  ', 0)},\n  {\n${settings.join('')}  },\n`;
  return [
    importLine,
    `export const ${constant} = new Schema(${parameters});`,
    `export type ${type} = InferDocumentObject<typeof ${constant}>;\n`,
  ].join('\n\n');
}

/**
 * Returns valid identifiers for the exported schema and its type: `SALES.ORDERS` gives `salesOrders` and `SalesOrders`.
 */
function schemaAndTypeNames(name: string): { constant: string; type: string } {
  const plain = camelCase(name.normalize('NFKD').replace(/[^\0-\x7f]/g, ''));
  const stem = /^[a-z]/.test(plain) ? plain : `records${plain}`;
  const type = capitalize(stem);
  return {
    constant: reservedWords.split(' ').includes(stem) ? `${stem}Schema` : stem,
    type: type === 'Schema' || type === 'InferDocumentObject' ? `${type}Record` : type,
  };
}

// Control characters, line separators, unpaired surrogates, and characters that are invisible or reorder text.
const unprintable = /[\p{C}\p{Zl}\p{Zp}]/gu;

function quote(text: string): string {
  const escaped = text
    .replace(/['\\]/g, '\\$&')
    .replace(unprintable, (character) => `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`);
  return `'${escaped}'`;
}

function printKey(key: string): string {
  // In a literal, a plain `__proto__` key would set the prototype.
  if (key === '__proto__') return `[${quote(key)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key);
}

/**
 * Escapes a heading so that it can't end the doc comment that holds it, or start a tag or a compiler directive there.
 */
function escapeForDocComment(text: string): string {
  return text
    .replace(unprintable, ' ')
    .replaceAll('*/', '*\\/')
    .replace(/(?<!\w)@/g, '\\@');
}
