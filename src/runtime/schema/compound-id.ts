import { describeValue, describeKind } from '../../base/issues/describe-value.js';
import { refuse, DataValidationError } from '../../base/issues/errors.js';
import { createIssue, type Problem, type Issue } from '../../base/issues/issue.js';
import { unicodeDelimiters } from '../../base/record/delimiters.js';
import { textFormat } from '../../base/record/record-format.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import { isObject, escapeRegExp } from '../../base/values/guards.js';
import { assertIsDefinitionObject, fieldEntriesOf } from '../../definition/compile-definition.js';
import { compileScalar } from '../../definition/compile-scalar.js';
import type { ScalarField, Fields } from '../../definition/field-tree.js';
import { reservedNameMessage, unknownOptionMessage, badOptionMessage } from '../../definition/mistakes.js';
import type { SchemaCompoundForeignKeyDefinition } from '../../definition/scalars/foreign-key.js';
import { enumOf } from '../../definition/scalars/scalar-types.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import type {
  OptionNotForIdParts,
  IdPartsDefinition,
  CheckedIdParts,
  IdPartValues,
  IdTemplate,
} from '../../infer/derived/id-parts.js';
import { plainTextToValue, isProblem } from '../codec/cell.js';
import { checkScalar, required } from '../validation/check-scalar.js';
import { notObject } from '../validation/check-value.js';

/** What {@link compoundId} gives. */
export interface CompoundId<TParts, TId extends string = string> {
  /**
   * Joins the parts into an id. Throws `DataValidationError` if a part is invalid, or `parse` would not return it
   * unchanged.
   */
  readonly format: (parts: Readonly<TParts>) => TId;
  /**
   * Splits an id into its parts. Throws `DataValidationError` unless `format` would write exactly this id from them.
   */
  readonly parse: (id: string) => TParts;
  /** Options to pass to `new Schema`: the pattern of the id, and the foreign keys of its parts. */
  readonly options: { readonly idMatch: RegExp; readonly idForeignKey?: SchemaCompoundForeignKeyDefinition };
}

const optionsNotForIdParts: readonly OptionNotForIdParts[] = ['path', 'encrypted', 'default', 'rowKey'];
const rounded: Problem = { code: 'too_precise', cause: 'has more digits than the id keeps' };

/** Checks the definition of one part of an id, and compiles it as a required scalar field. */
function compileIdPart(name: string, given: unknown): ScalarField {
  // JavaScript lists integer keys first, whatever order they were written in, so such a name would reorder the parts.
  if (/^\d+$/.test(name) || name === '__proto__') refuse(reservedNameMessage(name));
  if (!isObject(given)) refuse(`Field '${name}' is not a part. Use a scalar's definition with no path.`);
  const option = optionsNotForIdParts.find((other) => given[other] !== undefined);
  if (option !== undefined) refuse(unknownOptionMessage(name, option));
  if ((given.required ?? true) !== true)
    refuse(badOptionMessage(name, 'required', 'true, since a part is always required'));
  if (isObject(given.foreignKey) && 'splitCharacter' in given.foreignKey)
    refuse(badOptionMessage(name, 'foreignKey', '{ file, entityName }'));
  return compileScalar({ ...given, required: true, path: 1 }, name, [name], {});
}

/**
 * Returns the source of a regular expression that matches the stored text of one part. It does not test bounds, lengths
 * or rules, which `format` and `parse` check.
 */
function patternOfIdPart({ definition, scalar }: ScalarField, separator: string): string {
  const oneOf = (texts: readonly string[]): string => {
    const usable = texts.filter((text) => text !== '' && !text.includes(separator));
    // With no usable text, the pattern is `[]`, which matches nothing.
    return `(?:${usable.map(escapeRegExp).join('|') || '[]'})`;
  };
  if (definition.type === 'boolean') return oneOf([scalar.write(true), scalar.write(false)]);
  const members = enumOf(definition);
  if (members) return oneOf(members.map((member) => scalar.write(member)));
  if (definition.type === 'string') return `[^${escapeRegExp(separator)}]+`;
  if (definition.dbFormat === 'YYYYMMDD') return '\\d{8}';
  const whole = '(?:0|-?[1-9]\\d*)';
  if (definition.dbFormat === 'decimal')
    return `-?(?:0|[1-9]\\d*)${definition.dbDecimals ? `\\.\\d{${definition.dbDecimals}}` : '(?:\\.\\d*[1-9])?'}`;
  const hasTime = definition.type === 'ISOCalendarDateTime' && !definition.dbFormat?.startsWith('unix');
  return hasTime ? `${whole}\\.\\d{${definition.dbFormat === 's' ? 5 : 8}}` : whole;
}

/**
 * Describes an id that is made of parts, each stored in the same form as a field of that type.
 *
 * @example
 * ```ts
 * import { compoundId } from 'mvschema';
 *
 * const stockId = compoundId('*', { site: { type: 'string' }, day: { type: 'ISOCalendarDate' } });
 * stockId.format({ site: 'OSL', day: '2022-05-20' }); // => 'OSL*19864'
 * stockId.parse('OSL*19864'); // => { site: 'OSL', day: '2022-05-20' }
 * ```
 */
export function compoundId<const TSeparator extends string, const TParts extends IdPartsDefinition>(
  separator: TSeparator,
  parts: TParts & NoInfer<CheckedIdParts<TParts>>,
): CompoundId<IdPartValues<TParts>, IdTemplate<TParts, TSeparator>>;
export function compoundId(separator: string, parts: object): CompoundId<Fields> {
  if (typeof separator !== 'string' || !/^[^\d\ud800-\udfff\xfc-\xff\uf8fc-\uf8ff]$/.test(separator))
    refuse(`The separator must be one character that is no digit or mark (found ${describeValue(separator)}).`);
  assertIsDefinitionObject(parts);
  const fields = fieldEntriesOf(parts).map(([name, part]) => compileIdPart(name, part));
  if (fields.length === 0) refuse('A compound id needs at least one part.');
  // Only the Unicode marks are refused here. Whether a letter such as 'þ' is a mark depends on the store, which checks
  // that.
  const marks = textFormat(unicodeDelimiters);
  const holdsSeparator: Problem = {
    code: 'contains_mark',
    cause: `must not hold the separator '${separator}' once it is stored`,
  };

  /** Returns the text that a part's value has in the id, or the problem that keeps the value out of an id. */
  function toStoredText(field: ScalarField, value: unknown): string | Problem {
    const problem = checkScalar(field, value, marks);
    if (problem) return problem;
    const text = field.scalar.write(value as ScalarValue);
    if (text === '') return required;
    if (text.includes(separator)) return holdsSeparator;
    return field.scalar.read(text) === value ? text : rounded;
  }

  /**
   * Calls `convertOne` for each part, and returns the results. `convertOne` returns a result or a problem, with the
   * input to quote in an issue. If any part has a problem, this throws one `DataValidationError` that lists them all.
   */
  function convertEachPart<TResult>(
    convertOne: (field: ScalarField, index: number) => [result: TResult | Problem, found: unknown],
  ): TResult[] {
    const issues: Issue[] = [];
    const results = fields.map((field, index) => {
      const [result, found] = convertOne(field, index);
      if (typeof result === 'object' && result !== null)
        issues.push(createIssue(result as Problem, [field.key], undefined, describeValue(found)));
      return result as TResult;
    });
    if (issues.length > 0) throw new DataValidationError(issues);
    return results;
  }

  function format(values: Fields): string {
    if (!isDataObject(values))
      throw new DataValidationError([createIssue(notObject, ['_id'], undefined, describeKind(values))]);
    return convertEachPart((field) => {
      const value = readDataProperty(values, field.key);
      return [toStoredText(field, value ?? null), value];
    }).join(separator);
  }

  function parse(id: string): Fields {
    const texts = typeof id === 'string' ? id.split(separator, fields.length + 1) : [];
    if (texts.length !== fields.length) {
      const cause = `must be ${fields.map(({ key }) => key).join(separator)}`;
      throw new DataValidationError([
        createIssue({ code: 'id_no_match', cause }, ['_id'], undefined, describeValue(id)),
      ]);
    }
    const values = convertEachPart((field, index) => {
      const text = texts[index] ?? '';
      const value = plainTextToValue(field, text);
      const written = isProblem(value) ? value : toStoredText(field, value);
      if (typeof written !== 'string') return [written, text];
      return [
        written === text ? value : { code: 'id_no_match', cause: `must be written ${describeValue(written)}` },
        text,
      ];
    });
    return Object.fromEntries(fields.map(({ key }, index) => [key, values[index]]));
  }

  const foreignKeys = fields.flatMap(({ definition }, index) =>
    definition.type === 'string' && definition.foreignKey ? [[index, definition.foreignKey] as const] : [],
  );
  const idMatch = new RegExp(
    `^${fields.map((field) => patternOfIdPart(field, separator)).join(escapeRegExp(separator))}$`,
  );
  const idForeignKey = { splitCharacter: separator, ...Object.fromEntries(foreignKeys) };
  return { format, parse, options: { idMatch, ...(foreignKeys.length > 0 && { idForeignKey }) } };
}
