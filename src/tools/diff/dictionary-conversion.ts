import type { StoredItem } from '../dictionary/items/parse-item.js';
import type { DictionaryFacts } from './dictionary-facts.js';
import { storedFormOf } from './rebuild.js';
import { defaultOf, type FieldSnapshot, type StoredForm } from './snapshot.js';

const formOptions = ['dbDecimals', 'dbFormat', 'dbValues'];

/** `a number with dbDecimals 2`. Two forms that store alike have the same words. */
export function describeForm(form: StoredForm): string {
  const options = formOptions.flatMap((option) => {
    const value = JSON.stringify(form[option] ?? defaultOf(option, form.type));
    return value === JSON.stringify(defaultOf(option, form.type)) ? [] : `${option} ${value}`;
  });
  const noun = form.type === 'string' ? 'text' : `${form.type.startsWith('ISO') ? 'an' : 'a'} ${form.type}`;
  return options.length === 0 ? noun : `${noun} with ${options.join(' and ')}`;
}

interface Difference {
  /** The item that gives `form`. */
  readonly id: string;
  readonly form: StoredForm;
  readonly isHarmless: boolean;
}

const formOf = ({ stored }: StoredItem): StoredForm => ({ ...stored });

/** Whether an item would need a conversion code to show the field's values. Booleans have one on QM alone. */
function hasCode({ type, dbDecimals, dbFormat }: FieldSnapshot): boolean {
  if (type === 'number') return dbDecimals !== undefined && dbFormat === undefined;
  return type === 'ISOCalendarDateTime' ? dbFormat === 'unixMs' : type.startsWith('ISO') && dbFormat === undefined;
}

/**
 * How a field's stored form stands to that of its item, if they differ. It `isHarmless` where the field is only
 * more cautious than the item. Its synonyms speak for an item that has no conversion.
 */
export function compareForms(
  field: FieldSnapshot,
  item: StoredItem,
  dictionary: DictionaryFacts,
): Difference | undefined {
  const isAlike = (other: StoredItem): boolean => describeForm(formOf(other)) === describeForm(storedFormOf(field));
  const against = (other: StoredItem, isHarmless: boolean): Difference => ({
    id: other.id,
    form: formOf(other),
    isHarmless,
  });
  if (isAlike(item)) return undefined;
  if (item.stored.type === 'string') {
    // T24's text is often a number or a date in truth.
    if (dictionary.isT24) return against(item, true);
    if (!hasCode(field) || field.encrypted === true) return undefined;
    const typed = dictionary.itemsAt(item.attribute).filter(({ stored }) => stored.type !== 'string');
    if (typed.some(isAlike)) return undefined;
    const [other] = typed;
    if (other !== undefined) return against(other, false);
    return field.dictionaryConversion === false ? undefined : against(item, false);
  }
  const { type, dbDecimals, dbFormat } = item.stored;
  // `MD0` shows any digits as they are, `P` lets a stored point stand, and a date code shows the day of a date-time.
  const showsDigits = type === 'number' && (dbDecimals ?? dbFormat) === undefined && !hasCode(field);
  // As in `generate`, any synonym may be the one to say so.
  const pointOverrides = [item, ...dictionary.itemsAt(item.attribute)].some((other) => other.pointOverrides);
  const keepsPoint = pointOverrides && type === 'number' && field.dbFormat === 'decimal';
  const showsDay =
    type === 'ISOCalendarDate' &&
    dbFormat === undefined &&
    field.type === 'ISOCalendarDateTime' &&
    [undefined, 's'].some((format) => format === field.dbFormat);
  return against(item, field.type === 'string' || showsDigits || keepsPoint || showsDay);
}
