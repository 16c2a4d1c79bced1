import type { Justification } from '../../../definition/scalars/scalar.js';
import { yearFirstOrderOf } from '../../../odm/query/literal.js';
import { listOf } from '../../audit/wording.js';
import { readConversion, type StoredType } from './conversion.js';
import type { ItemAttributes } from './item-attributes.js';
import { remark, type Note } from '../notes.js';
import type { Named } from '../plan.js';

/** From a format such as `10R2` or `8'0'R`, or from attribute 9 of an A item. */
export function justificationOf({ textAt }: ItemAttributes, isPick: boolean): Justification | undefined {
  const [letter] = /[LRTUC]/i.exec(textAt(isPick ? 9 : 5).replace(/'.'|"."/, '')) ?? [];
  if (letter === undefined) return undefined;
  return letter.toUpperCase() === 'R' ? 'right' : 'left';
}

interface QueryOptions {
  readonly dictionaryConversion?: 'B' | false;
  readonly dictionaryCode?: string;
  readonly justify?: Justification;
}

/** Whether some dialect would misread a literal in its usual form: a year-first date, or a scaled `ML` on jBASE. */
function needsOtherLiteral({ type, dbFormat }: StoredType, code: string): boolean {
  if (dbFormat !== undefined) return false;
  if (type === 'ISOCalendarDate') return yearFirstOrderOf(code) !== undefined;
  return type === 'number' && /^ML/i.test(code) && readConversion([code], 'pick').stored.dbDecimals !== undefined;
}

/** What a field or a `dictionaries` item must say for queries, where that is not the default for its type. */
export function queryOptionsOf({ stored, query }: Named): QueryOptions {
  if (query === undefined) return {};
  const { type } = stored;
  const { justify, isPlain, codes } = query;
  const dictionaryCode = codes.find((code) => needsOtherLiteral(stored, code));
  // Text goes into a sentence as it is stored, whatever the item does with it.
  const isUnconverted = type !== 'string' && isPlain;
  return {
    ...(isUnconverted && { dictionaryConversion: false }),
    ...(type === 'boolean' && { dictionaryConversion: 'B' }),
    ...(dictionaryCode !== undefined && { dictionaryCode }),
    ...(justify !== undefined && justify !== (type === 'string' ? 'left' : 'right') && { justify }),
  };
}

/** A note on the items whose conversion does not turn a filter's value into what the schema would store. */
export function conversionNotes(all: readonly Named[]): Note[] {
  const items = all.flatMap(({ dictionary = '', stored, query }) => {
    if (query === undefined || query.codes.length === 0) return [];
    const differs =
      query.isPartial || stored.type === 'string' || stored.dbFormat === 'decimal' || stored.dbFormat === 'ms';
    return differs ? `${dictionary} (${query.codes.join(' ').slice(0, 40)})` : [];
  });
  return items.length === 0
    ? []
    : [
        remark(
          listOf(items),
          "except for a stored field on QM, the database puts a filter's value through this conversion, which may change what matches. For exact matches, query by an item without it.",
        ),
      ];
}
