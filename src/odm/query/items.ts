import type { Delimiters } from '../../base/record/delimiters.js';
import { positionOf } from '../../definition/place.js';
import { isConverted } from './literal.js';
import { resolveKey, type QueryKey } from './parse-query.js';

// QM puts a literal through its item's conversion, under the connection's locale, and may compare a shown form.
// So a sentence declares a subject that has no conversion, under a name of its own, and gives values as they are stored.

/** What a dictionary item says of itself, as QM's query processor reads it. */
export interface Item {
  /** The attribute, if its value is just what is stored there. */
  readonly attribute: number | undefined;
  readonly conversion: string;
  /** For an A or S item whose only code is a correlative that formats an attribute. QM would compare the shown text. */
  readonly formatted: { readonly attribute: number; readonly code: string } | undefined;
  readonly isMultivalued: boolean;
  readonly isRightJustified: boolean;
}

/** The items that could be read, by name. */
export type Items = ReadonlyMap<string, Item>;

/** An item of this name hides the keyword that takes a conversion off. */
export const conversionKeyword = 'CONV';

export function parseItem(record: string, { am }: Delimiters): Item {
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

/** The key's own item with no conversion, if that can be had. */
export function unconverted(key: QueryKey, items: Items): QueryKey | undefined {
  const item = items.get(key.dictionary);
  if (item?.conversion === '') return { ...key, subject: 'plain item' };
  return item && !items.has(conversionKeyword) ? { ...key, subject: 'unconverted item' } : undefined;
}

/** BASIC for a field's stored values. */
export function cellsOf({ field }: QueryKey): string {
  const cells = `@RECORD<${positionOf(field).join()}>`;
  // QM would split text at a text mark, which is also Latin-1's û. No literal holds the byte that takes its place.
  return field.definition.type === 'string' ? `CONVERT(@TM,CHAR(127),${cells})` : cells;
}

/** A key for the text that a BASIC expression gives. It belongs to no field, so no index is taken to serve it. */
export const expressionKey = (expression: string): QueryKey => ({
  ...resolveKey(undefined, '_id'),
  source: 'record',
  subject: { expression },
});

/** For a dialect that converts no literal through `ML`: a number whose item has that code is given as it is stored. */
export function pastMlCode(key: QueryKey): QueryKey {
  const { type, dictionaryCode = '' } = key.field.definition;
  const [isMl, shown = '0', stored = shown] = /^ML(\d)?(\d)?/i.exec(dictionaryCode) ?? [];
  if (isMl === undefined || type !== 'number' || !isConverted(key)) return key;
  // A field has its own `dbDecimals`.
  return { ...key, subject: 'plain item', ...(key.source !== 'record' && { scale: Number(stored) }) };
}

/** A key as QM can compare it with stored values. Any other goes through its item's conversion. */
export function asStored(key: QueryKey, items: Items): QueryKey {
  const { definition } = key.field;
  const { type } = definition;
  if (key.source === 'record') return { ...key, subject: { expression: cellsOf(key) } };
  const item = items.get(key.dictionary);
  // A date that is declared as `YYYYMMDD` is the shown form.
  const isShown = type === 'ISOCalendarDate' && definition.dbFormat === 'YYYYMMDD';
  const formatted = key.source === 'virtual' && !isShown ? item?.formatted : undefined;
  const conversion = formatted?.code ?? item?.conversion ?? '';
  // With no type, the user means the form that the item shows.
  if (conversion === '' || (type === 'string' && key.source === 'virtual')) return key;
  const plain = formatted
    ? { ...key, subject: { expression: `@RECORD<${formatted.attribute}>` } }
    : unconverted(key, items);
  if (type !== 'number' || key.source === 'id') return plain ?? key;
  const [isScale, shown = '0', stored = shown] = /^M[DLR](\d)?(\d)?(?!.*P)[ -~]*$/.exec(conversion) ?? [];
  return plain && isScale !== undefined ? { ...plain, scale: Number(stored) } : key;
}
