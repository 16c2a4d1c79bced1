import type { Delimiters } from '../../base/record/delimiters.js';
import { positionOf } from '../../definition/place.js';
import { databaseConvertsLiteral } from './literal.js';
import { resolveKey, type QueryKey } from './parse-query.js';

// QM puts a literal through its dictionary item's conversion, under the connection's locale, and may compare displayed
// text instead of stored text. To avoid both, a sentence compares against a subject that has no conversion, such as
// `eval "@RECORD<3>"` or `TOTAL conv ""`, and writes its literals in stored form. This file chooses that subject.

/** The properties of a dictionary item that matter to a query, as QM reads them. */
export interface QueryItem {
  /** The item's attribute number, or `undefined` if the item computes its value. */
  readonly attribute: number | undefined;
  readonly conversion: string;
  /** For an A or S item whose only code is a correlative that formats an attribute. QM would compare the shown text. */
  readonly formatted: { readonly attribute: number; readonly code: string } | undefined;
  readonly isMultivalued: boolean;
  readonly isRightJustified: boolean;
}

/** The dictionary items that could be read from the database, by id. */
export type Items = ReadonlyMap<string, QueryItem>;

/** The keyword that overrides an item's conversion. It can't be used if the dictionary has an item with this id. */
export const conversionKeyword = 'CONV';

export function parseDictionaryItemForQuery(record: string, { am }: Delimiters): QueryItem {
  const attributes = record.split(am);
  const at = (position: number): string => attributes[position - 1] ?? '';
  const isPick = /^[AS]/i.test(record);
  const isStored = isPick ? at(8) === '' : /^D/i.test(record);
  const isFormatted = isPick && at(7) === '' && /^[1-9]\d*$/.test(at(2)) && /^(M[DLRT]|D|B$)[ -~]*$/.test(at(8));
  return {
    attribute: isStored && /^\d+$/.test(at(2)) ? Number(at(2)) : undefined,
    conversion: at(isPick ? 7 : 3),
    formatted: isFormatted ? { attribute: Number(at(2)), code: at(8) } : undefined,
    isMultivalued: isPick || at(6).startsWith('M'),
    isRightJustified: isPick ? at(9) === 'R' : /^\d*R/.test(at(5)),
  };
}

/**
 * Returns the key with its dictionary item as the subject, and no conversion. Returns `undefined` if the item was not
 * read, or if it has a conversion and the keyword `conv` is hidden by an item of that name.
 */
export function withoutConversion(key: QueryKey, items: Items): QueryKey | undefined {
  const item = items.get(key.dictionary);
  if (item?.conversion === '') return { ...key, subject: 'plain item' };
  return item && !items.has(conversionKeyword) ? { ...key, subject: 'unconverted item' } : undefined;
}

/** Returns a BASIC expression for a field's stored values, such as `@RECORD<3>`. */
export function cellsExpressionOf({ field }: QueryKey): string {
  const cells = `@RECORD<${positionOf(field).join()}>`;
  // QM would split the text at a text mark, whose byte is also Latin-1's û. So the expression turns that byte into
  // CHAR(127), which no literal may hold.
  return field.definition.type === 'string' ? `CONVERT(@TM,CHAR(127),${cells})` : cells;
}

/** Returns a key for the text that a BASIC expression gives. It maps no attribute, so no index is chosen for it. */
export const expressionKey = (expression: string): QueryKey => ({
  ...resolveKey(undefined, '_id'),
  source: 'record',
  subject: { expression },
});

/**
 * For a dialect that does not put literals through an `ML` code: if the key is a number whose item has that code,
 * returns a key whose literals are written in stored form. Any other key is returned unchanged.
 */
export function bypassMlCode(key: QueryKey): QueryKey {
  const { type, dictionaryCode = '' } = key.field.definition;
  const [isMl, shown = '0', stored = shown] = /^ML(\d)?(\d)?/i.exec(dictionaryCode) ?? [];
  if (isMl === undefined || type !== 'number' || !databaseConvertsLiteral(key)) return key;
  // Only a virtual item takes its scale from the code. A mapped field has its own `dbDecimals`.
  return { ...key, subject: 'plain item', ...(key.source !== 'record' && { scale: Number(stored) }) };
}

/**
 * Returns the key with a subject that lets QM compare stored values. If there is no such subject, the key is returned
 * unchanged, and its literals go through the item's conversion.
 */
export function keyForStoredValues(key: QueryKey, items: Items): QueryKey {
  const { definition } = key.field;
  const { type } = definition;
  if (key.source === 'record') return { ...key, subject: { expression: cellsExpressionOf(key) } };
  const item = items.get(key.dictionary);
  // On a virtual item, `dbFormat: 'YYYYMMDD'` describes the displayed text, so its correlative must not be bypassed.
  const isShown = type === 'ISOCalendarDate' && definition.dbFormat === 'YYYYMMDD';
  const formatted = key.source === 'virtual' && !isShown ? item?.formatted : undefined;
  const conversion = formatted?.code ?? item?.conversion ?? '';
  // A virtual item that is declared as a string, or with no type, is compared as the text that the item displays.
  if (conversion === '' || (type === 'string' && key.source === 'virtual')) return key;
  const plain = formatted
    ? { ...key, subject: { expression: `@RECORD<${formatted.attribute}>` } }
    : withoutConversion(key, items);
  if (type !== 'number' || key.source === 'id') return plain ?? key;
  const [isScale, shown = '0', stored = shown] = /^M[DLR](\d)?(\d)?(?!.*P)[ -~]*$/.exec(conversion) ?? [];
  return plain && isScale !== undefined ? { ...plain, scale: Number(stored) } : key;
}
