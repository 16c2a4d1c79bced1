import type { StoredItem } from '../dictionary/items/parse-item.js';
import type { DictionaryFacts } from './dictionary-facts.js';
import { storedFormOf } from './rebuild.js';
import { defaultOf, type FieldSnapshot, type StoredForm } from './snapshot.js';

const formOptions = ['dbDecimals', 'dbFormat', 'dbValues'];

/**
 * Describes a stored form in words, such as `a number with dbDecimals 2`. Default options are left out, so two forms
 * that store values in the same way get the same words.
 */
export function describeStoredForm(form: StoredForm): string {
  const options = formOptions.flatMap((option) => {
    const value = JSON.stringify(form[option] ?? defaultOf(option, form.type));
    return value === JSON.stringify(defaultOf(option, form.type)) ? [] : `${option} ${value}`;
  });
  const noun = form.type === 'string' ? 'text' : `${form.type.startsWith('ISO') ? 'an' : 'a'} ${form.type}`;
  return options.length === 0 ? noun : `${noun} with ${options.join(' and ')}`;
}

interface FormDifference {
  /** The item that gives `form`. */
  readonly id: string;
  readonly form: StoredForm;
  readonly isHarmless: boolean;
}

const storedFormOfItem = ({ stored }: StoredItem): StoredForm => ({ ...stored });

/**
 * Whether a dictionary item for this field would be expected to have a conversion code, such as `MD2` or `D4/`. A
 * boolean is not, since only QM has a code for it.
 */
function needsConversionCode({ type, dbDecimals, dbFormat }: FieldSnapshot): boolean {
  if (type === 'number') return dbDecimals !== undefined && dbFormat === undefined;
  return type === 'ISOCalendarDateTime' ? dbFormat === 'unixMs' : type.startsWith('ISO') && dbFormat === undefined;
}

/**
 * Compares how a field is stored with what its dictionary item says, and gives `undefined` if they agree. The
 * difference is harmless if the field still reads all that the item describes, as a string field does. If the item has
 * no conversion, the other items for the same attribute are consulted.
 */
export function compareStoredFormToItem(
  field: FieldSnapshot,
  item: StoredItem,
  dictionary: DictionaryFacts,
): FormDifference | undefined {
  const isAlike = (other: StoredItem): boolean =>
    describeStoredForm(storedFormOfItem(other)) === describeStoredForm(storedFormOf(field));
  const against = (other: StoredItem, isHarmless: boolean): FormDifference => ({
    id: other.id,
    form: storedFormOfItem(other),
    isHarmless,
  });
  if (isAlike(item)) return undefined;
  if (item.stored.type === 'string') {
    // A field that T24 declares as text often holds a number or a date, so the schema may know better.
    if (dictionary.isT24) return against(item, true);
    if (!needsConversionCode(field) || field.encrypted === true) return undefined;
    const typed = dictionary.itemsAt(item.attribute).filter(({ stored }) => stored.type !== 'string');
    if (typed.some(isAlike)) return undefined;
    const [other] = typed;
    if (other !== undefined) return against(other, false);
    return field.dictionaryConversion === false ? undefined : against(item, false);
  }
  const { type, dbDecimals, dbFormat } = item.stored;
  // Three differences are harmless. `MD0` shows digits unchanged, so it suits an unscaled field. A code with `P`
  // respects a stored decimal point, so it suits `dbFormat: 'decimal'`. A date code shows just the day of a date-time.
  const showsDigits = type === 'number' && (dbDecimals ?? dbFormat) === undefined && !needsConversionCode(field);
  // As in `generate`, it is enough that any item for the attribute has the `P`.
  const pointOverrides = [item, ...dictionary.itemsAt(item.attribute)].some((other) => other.pointOverrides);
  const keepsPoint = pointOverrides && type === 'number' && field.dbFormat === 'decimal';
  const showsDay =
    type === 'ISOCalendarDate' &&
    dbFormat === undefined &&
    field.type === 'ISOCalendarDateTime' &&
    [undefined, 's'].some((format) => format === field.dbFormat);
  return against(item, field.type === 'string' || showsDigits || keepsPoint || showsDay);
}
