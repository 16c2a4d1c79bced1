import type { RecordFormat } from '../../../base/record/record-format.js';
import { dottedNameOf } from '../../../definition/compile-scalar.js';
import type { ArrayField } from '../../../definition/field-tree.js';
import { numericPattern } from '../../../definition/scalars/decimal.js';
import type { ScalarValue } from '../../../definition/scalars/scalar.js';
import { resolveKey, associationsIn, type QueryKey } from '../../../odm/query/parse-query.js';
import type { ScannedRecord } from '../../../odm/query/stored-values.js';
import { storedTextToValue, isProblem } from '../../../runtime/codec/cell.js';
import type { CompiledSchema } from '../../../definition/compile-definition.js';
import { valuesReaderOf } from '../../../odm/query/stored-values.js';

/** Makes the filters for `check --queries` from a file's own values. Call `add` for each record, and then `filters`. */
interface FilterSampler {
  readonly add: (item: ScannedRecord) => void;
  readonly filters: () => object[];
}

const maxValuesPerField = 64;

/** Returns conditions to try on one field, such as `{ $gt: 5 }`, made from its lowest, middle and highest value. */
function trialConditionsFor(key: QueryKey, values: readonly ScalarValue[]): unknown[] {
  const sorted = [...values].sort((a, b) => Number(a > b) - Number(a < b));
  const middle = sorted[sorted.length >> 1];
  if (middle === undefined) return [];
  const spread = [...new Set([sorted[0], middle, sorted.at(-1)])];
  const conditions: unknown[] = [...spread, { $in: spread }, { $ne: middle }, { $none: spread }, null, { $ne: null }];
  const isText = key.field.definition.type === 'string';
  // Ranges are not tried on a number in a left-justified text field. Whether `'9'` is before `'10'` there is up to the
  // database, so a difference would be no fault.
  if (typeof middle !== 'boolean' && !(isText && key.justify === 'left' && numericPattern.test(String(middle))))
    conditions.push({ $gt: middle }, { $lt: middle }, { $gte: middle, $lte: middle });
  if (isText) {
    const letters = Array.from(String(middle));
    conditions.push(
      { $startsWith: letters.slice(0, 2).join('') },
      { $endsWith: letters.slice(-2).join('') },
      { $contains: letters[letters.length >> 1] },
      { $eq: String(middle).toLowerCase(), $ignoreCase: true },
    );
  }
  return conditions;
}

export function createFilterSampler(layout: CompiledSchema, format: RecordFormat): FilterSampler {
  const queryable = layout.scalars.filter(
    ({ definition, cipher }) => definition.dictionary !== undefined && cipher === undefined,
  );
  const samples = ['_id', ...queryable.map(({ name }) => name)].map((name) => {
    const key = resolveKey(layout, name);
    return { key, read: valuesReaderOf(key, format), values: new Set<ScalarValue>() };
  });

  /**
   * Returns an `$elemMatch` filter on the first two columns of `array` that have values, or none if there are fewer.
   */
  function rowFilters(array: ArrayField): object[] {
    const name = dottedNameOf(array.trail);
    const columns = samples
      .filter(({ key, values }) => array.scalars.includes(key.field) && values.size > 0)
      .slice(0, 2);
    const row = columns.map(({ key, values: [value] }) => [key.field.name.slice(name.length + 1), value] as const);
    return row.length < 2 ? [] : [{ [name]: { $elemMatch: Object.fromEntries(row) } }];
  }

  return {
    add(item) {
      for (const { key, read, values } of samples) {
        for (const text of values.size < maxValuesPerField ? read(item) : []) {
          const value = text === '' ? null : storedTextToValue(key.field, text, format);
          if (value !== null && !isProblem(value)) values.add(value);
        }
      }
    },
    filters: () => [
      ...samples.flatMap(({ key, values }) =>
        trialConditionsFor(key, [...values]).map((condition) => ({ [key.field.name]: condition })),
      ),
      ...associationsIn(layout.root).flatMap(rowFilters),
    ],
  };
}
