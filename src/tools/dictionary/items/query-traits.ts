// Works out what a generated schema must say about its dictionary items for queries to filter and sort correctly.

import type { Justification } from '../../../definition/scalars/scalar.js';
import { yearFirstOrderOf } from '../../../odm/query/literal.js';
import { joinAndTruncate } from '../../audit/wording.js';
import { readConversion, type StoredType } from './conversion.js';
import type { ItemAttributes } from './item-attributes.js';
import { informationalNote, type Note } from '../notes.js';
import type { PlannedItem } from '../plan.js';

/** Reads an item's justification from its format, such as `10R2` or `8'0'R`, or from attribute 9 of a Pick item. */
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

/**
 * Whether some database would misread a query's literal under this conversion code, unless the schema names the code in
 * `dictionaryCode`. That is so for a year-first date code such as `D-YMD`, and on jBASE for an `ML` with a scale.
 */
function needsDictionaryCode({ type, dbFormat }: StoredType, code: string): boolean {
  if (dbFormat !== undefined) return false;
  if (type === 'ISOCalendarDate') return yearFirstOrderOf(code) !== undefined;
  return type === 'number' && /^ML/i.test(code) && readConversion([code], 'pick').stored.dbDecimals !== undefined;
}

/**
 * Returns the query options for a field or a `dictionaries` item, leaving out those that are the default for its type.
 */
export function queryOptionsOf({ stored, query }: PlannedItem): QueryOptions {
  if (query === undefined) return {};
  const { type } = stored;
  const { justify, isPlain, codes } = query;
  const dictionaryCode = codes.find((code) => needsDictionaryCode(stored, code));
  // A string needs no `dictionaryConversion: false`, since a query always gives text as it is stored.
  const isUnconverted = type !== 'string' && isPlain;
  return {
    ...(isUnconverted && { dictionaryConversion: false }),
    ...(type === 'boolean' && { dictionaryConversion: 'B' }),
    ...(dictionaryCode !== undefined && { dictionaryCode }),
    ...(justify !== undefined && justify !== (type === 'string' ? 'left' : 'right') && { justify }),
  };
}

/**
 * Returns a note that lists the items whose conversion may change what a filter matches, such as `MCU` on a string.
 * Returns no note if there are none.
 */
export function notesOnFilterConversions(all: readonly PlannedItem[]): Note[] {
  const items = all.flatMap(({ dictionary = '', stored, query }) => {
    if (query === undefined || query.codes.length === 0) return [];
    const differs =
      query.isPartial || stored.type === 'string' || stored.dbFormat === 'decimal' || stored.dbFormat === 'ms';
    return differs ? `${dictionary} (${query.codes.join(' ').slice(0, 40)})` : [];
  });
  return items.length === 0
    ? []
    : [
        informationalNote(
          joinAndTruncate(items),
          "except for a stored field on QM, the database puts a filter's value through this conversion, which may change what matches. For exact matches, query by an item without it.",
        ),
      ];
}
