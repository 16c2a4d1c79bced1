import { textFormat } from '../../base/record/record-format.js';
import { always, isComparison, isGroup, isRowMatch, leavesOf, mapLeaves, type Condition } from './conditions.js';
import { cellsOf, expressionKey } from './items.js';
import { byteLength } from './sentence/limits.js';
import { internalForm } from './literal.js';
import type { Comparison, KeyTest, RowMatch, Test } from './parse-query.js';
import { extraDigits, mostExtraDigits } from './precision.js';
import { checkQuotable } from './sentence/quoting.js';
import { predicateOf } from './scan.js';

// `$elemMatch` in a sentence. A `with` clause can't keep to one row, and on QM neither can `when`.

/** Whether a database may order these values otherwise than a scan does. */
export const isTextRange = (test: KeyTest): boolean =>
  isComparison(test) && test.key.field.definition.type === 'string' && /^\$[gl]t/.test(test.operator);

/** A condition that holds for every record that `where` does, and has no test of a row. */
export function widened(where: Condition<Test>, isInRow = false): Condition<KeyTest> {
  return mapLeaves<Test, KeyTest>(where, (test) => {
    if (isRowMatch(test)) return widened(test.where, true);
    if (!isInRow) return test;
    // A database sees no cell past the end of a short column.
    if (isTextRange(test) || predicateOf(test, textFormat())({ _id: '', record: '' })) return always;
    // If one row has none of a list, the record has a value outside it, though another row may be in it.
    return !isComparison(test) && test.kind === '$none' ? { ...test, kind: '$nin' } : test;
  });
}

const functions = { $eq: 'EQS', $ne: 'NES', $gt: 'GTS', $gte: 'GES', $lt: 'LTS', $lte: 'LES' };

/** BASIC for one truth value in each row. `@1` is the count of rows. */
function truthsOf(comparison: Comparison): string {
  const { key, operator } = comparison;
  const text = internalForm(comparison).replace(/['"]/g, (quote) => `':CHAR(${quote.charCodeAt(0)}):'`);
  const cells = `${cellsOf(key)}:STR(@VM,@1)`;
  let truths: string;
  if (operator === '$contains') truths = `INDEXS(${cells},'${text}',1)`;
  else if (operator === '$startsWith') truths = `EQS(INDEXS(${cells},'${text}',1),REUSE(1))`;
  else if (operator === '$endsWith') truths = `INDEXS(CATS(${cells},REUSE(CHAR(0))),'${text}':CHAR(0),1)`;
  else if (key.field.definition.type !== 'string' || (isTextRange(comparison) && key.justify === 'right'))
    truths = `${functions[operator]}(${cells},REUSE('${text}'))`;
  // The letter keeps digits from being compared as numbers.
  else truths = `${functions[operator]}(CATS(REUSE('x'),${cells}),REUSE('x${text}'))`;
  // SUM adds up the lowest level that it finds, and the mark makes that the subvalues of each row.
  return `SUM(${truths}:@SM)`;
}

/** The test of a row as one comparison for QM, if an expression of at most `longest` bytes can make it. */
export function rowExpression({ array, where }: RowMatch, anyMark: RegExp, longest: number): Comparison | undefined {
  const tests = leavesOf(where);
  const isPlain = (test: Test): test is Comparison => isComparison(test) && extraDigits(test).length <= mostExtraDigits;
  if (!tests.every(isPlain) || array.columns.some(({ value }) => value > 0)) return undefined;
  for (const test of tests) checkQuotable({ ...test, text: internalForm(test) }, false, anyMark);

  const everyRow = 'STR(1:@VM,@1)';
  const write = (part: Condition): string =>
    isGroup(part)
      ? (part.conditions.length > 0 ? part.conditions.map(write) : [everyRow]).reduce(
          (left, right) => `${part.join === 'or' ? 'ORS' : 'ANDS'}(${left},${right})`,
        )
      : truthsOf(part);
  const counts = Array.from(
    new Set(array.columns.map(({ attribute }) => attribute)),
    (at) => `DCOUNT(@RECORD<${at}>,@VM)`,
  );
  const expression = `MAXIMUM(${counts.join(':@VM:')});SUMMATION(ANDS(${everyRow},${write(where as Condition)}))`;
  if (byteLength(expression) > longest) return undefined;
  return { key: expressionKey(expression), operator: '$gt', value: '0' };
}
