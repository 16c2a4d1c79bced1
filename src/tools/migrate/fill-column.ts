import { messageOf } from '../../base/issues/describe-value.js';
import { addIssue, createIssue, type Issue, type Problem } from '../../base/issues/issue.js';
import type { Cells } from '../../base/record/cells.js';
import { maxRecordSize, recordTooLarge } from '../../base/record/limits.js';
import { isEmptyCell, type RecordFormat } from '../../base/record/record-format.js';
import { isPromise } from '../../base/values/data.js';
import type { Fields, ScalarField } from '../../definition/field-tree.js';
import { issueAt, issuePathOf, positionOf, type Place } from '../../definition/place.js';
import { roundTripValue } from '../../definition/scalars/rules.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import { storedTextToValue, storedTextAt, valueToStoredText } from '../../runtime/codec/cell.js';
import { checkScalar } from '../../runtime/validation/check-scalar.js';
import { badCipher, type RecordConversion } from './convert-column.js';
import type { OldValues } from './old-values.js';
import type { Fill, MigrationPlan } from './plan.js';
import { countRows, rowIndexesOf, placesIn } from './rows.js';

/** The text that `convert` or a default has given to one cell. */
export interface FilledCell {
  readonly field: ScalarField;
  readonly place: Place;
  readonly text: string;
}

const holdsOtherData: Problem = {
  code: 'conflict',
  cause: 'is new, and convert would write over other data in its place',
};
const gavePromise: Problem = { code: 'invalid_type', cause: 'got a promise from convert, which must be synchronous' };
const gaveNothing: Problem = {
  code: 'invalid_type',
  cause: 'got undefined from convert. To empty the cell, return null',
};

/**
 * Returns the problem to report if a computed value would replace other stored text, or `undefined` if it may. When a
 * field was renamed, its function gets `undefined` as `old`, so `(old) => old ?? 'O'` would overwrite the column
 * without having seen it. A function that also takes the old record is trusted to have looked.
 */
function findOverwriteProblem(
  { before, convert }: MigrationPlan,
  { field, oldField, pair }: Fill,
): Problem | undefined {
  if (!pair) return holdsOtherData;
  if (oldField) return undefined;
  const { name } = pair.from;
  if (!before.scalars.includes(pair.from))
    return {
      code: 'conflict',
      cause: `has a value that convert would write over unseen, since the old schema hides '${name}'. Give an old schema that shows it`,
    };
  const takesRecord = (convert.get(field.name)?.length ?? 0) >= 2;
  if (takesRecord) return undefined;
  return {
    code: 'conflict',
    cause: `has a value that convert would write over unseen, since it was named '${name}'. Read that from the function's second argument`,
  };
}

/** Returns the text to store for a value, or a problem if the value breaks a rule of its field or can't be stored. */
function validateAndEncodeCell(field: ScalarField, value: unknown, format: RecordFormat): string | Problem {
  const problem = checkScalar(field, value, format);
  if (problem) return problem;
  const checked = value as ScalarValue | null;
  const text = valueToStoredText(field, checked, format);
  if (typeof text !== 'string' || field.cipher === undefined) return text;
  return storedTextToValue(field, text, format) === roundTripValue(field.scalar, checked) ? text : badCipher;
}

/**
 * Works out the cells of a field that `convert` computes or that gets its default. `cells` is the record with
 * every column in its new place. At the first cell that is refused, the rest of the column is left out.
 */
export function computeColumnCells(
  plan: MigrationPlan,
  fill: Fill,
  cells: Cells,
  old: OldValues,
  { format, issues, emptied }: RecordConversion,
): FilledCell[] {
  const { field, arrays, oldArrays, oldField } = fill;
  const convert = plan.convert.get(field.name);
  // If a schema has an encrypted field, issues quote no computed value and no thrown error: either may hold plaintext.
  const mayQuote = !plan.hasSecrets;
  let record: Fields | undefined;

  const issueOf = (place: Place, problem: Problem): Issue =>
    createIssue(problem, issuePathOf(field, place), positionOf(field, place).join('.'));

  function textFor(place: Place): string | Issue {
    let value: unknown;
    try {
      value = convert
        ? convert(oldField && old.valueAt(oldField, place), (record ??= old.decode()), rowIndexesOf(place))
        : field.makeDefault?.();
    } catch (error) {
      const detail = mayQuote ? `: ${messageOf(error).replace(/\.$/, '')}` : ' an error, which may quote a secret';
      const cause = `could not be computed, since ${convert ? 'convert' : 'its default'} threw${detail}`;
      return old.takeIssue() ?? issueOf(place, { code: 'custom', cause });
    }
    if (isPromise(value)) value.then(undefined, () => undefined);
    const badCell = old.takeIssue();
    if (badCell) return badCell;
    if (isPromise(value)) return issueOf(place, gavePromise);
    if (convert && value === undefined) return issueOf(place, gaveNothing);

    const text = validateAndEncodeCell(field, value ?? null, format);
    if (typeof text === 'string') {
      if (text === '' && value === false) emptied.push({ field, place });
      return text;
    }
    if (mayQuote) return issueAt(field, place, text, value ?? undefined);
    return issueOf(place, text.code === 'custom' ? { code: 'custom', cause: 'breaks a rule of the new schema' } : text);
  }

  // A computed field has a cell for each row of the old array too, since all of that array's columns may be dropped.
  let size = 0;
  const places = placesIn(arrays, (array, place, depth) => {
    const oldArray = convert && oldArrays[depth];
    const count = Math.max(countRows(cells, array, place), oldArray ? countRows(old.cells, oldArray, place) : 0);
    size += count * array.columns.length;
    return size > maxRecordSize ? 0 : count;
  });
  if (size > maxRecordSize) {
    addIssue(issues, createIssue(recordTooLarge, []));
    return [];
  }

  const overwriteProblem = findOverwriteProblem(plan, fill);
  const filled: FilledCell[] = [];
  for (const place of places) {
    const found = storedTextAt(cells, field, place);
    const isEmpty = isEmptyCell(format, found);
    // A new field may map what is stored already, and a default does not replace that.
    if (!convert && !isEmpty) continue;
    let text = textFor(place);
    if (typeof text === 'string' && overwriteProblem && !isEmpty && text !== found)
      text = issueOf(place, overwriteProblem);
    if (typeof text !== 'string') {
      addIssue(issues, text);
      break;
    }
    // The SQL null stays where the result is empty too.
    filled.push({ field, place, text: text === '' && isEmpty ? found : text });
  }
  return filled;
}
