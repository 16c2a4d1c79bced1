// Turns what a form sent, once it is sorted by field, into a value for the schema's `validate`.

import { describeValue } from '../../base/issues/describe-value.js';
import { isDataObject } from '../../base/values/data.js';
import { arrayDepthOf, isInArray, type ArrayField, type Field, type ObjectField } from '../../definition/field-tree.js';
import { enumOf } from '../../definition/scalars/scalar-types.js';
import { convertScalar, isEmpty } from './convert-scalar.js';
import { nothingSent, type Sent } from './gather.js';
import { refusal, type Refusal } from './refusal.js';

/** The state of converting one form. */
export interface FormConversion {
  readonly isPatch: boolean;
  /** Whether the field is in a patch's row that has an id, and so keeps what the form doesn't send. */
  readonly isInStoredRow?: boolean;
  /** For each array that was made, the index that each of its items had in the form. */
  readonly indexes: Map<unknown, readonly number[]>;
}

type Items = [index: number, sent: Sent][];

/** Returns a field's value for `validate`: converted, a `Refusal`, or `undefined` to leave the field out. */
export function convertSent(conversion: FormConversion, field: Field, sent: Sent | undefined): unknown {
  // A patch leaves out a field that was not sent. But it replaces an array whole, so a field in a row is converted as
  // it would be for a new record.
  const keepsUnsent = conversion.isPatch && !isInArray(field);
  if (sent === undefined) {
    if (keepsUnsent || conversion.isInStoredRow === true || field.kind === 'array') return undefined;
    if (field.kind === 'object') return convertObject(conversion, field, nothingSent());
    // A checkbox that is not checked sends nothing.
    return isBooleanField(field) ? false : undefined;
  }
  const misplaced = refusalForMisplacedInput(field, sent);
  if (misplaced) return misplaced;
  if (field.kind === 'scalar') return convertScalar(field, sent.values);
  if (field.kind === 'array') {
    const items = hasUnindexedValues(sent) ? repeatedItems(field, sent) : indexedItems(field, sent);
    return Array.isArray(items) ? convertArray(conversion, field, items) : items;
  }
  return keepsUnsent && sent.values.length > 0 && sent.nested.size === 0
    ? null
    : convertObject(conversion, field, sent);
}

/** Whether an array's items came under its own name, with no indexes. */
export const hasUnindexedValues = ({ values }: Sent): boolean => !values.every(isEmpty);

/**
 * Returns a refusal for an input that fits no scalar: a name that leads nowhere, or a value that was sent under the
 * name of an object or of an array of rows.
 */
export function refusalForMisplacedInput(field: Field, sent: Sent): Refusal | undefined {
  if (sent.strayName !== undefined)
    return refusal('invalid_type', `has no place for the name ${describeValue(sent.strayName)}`);
  const takesValues = (field.kind === 'array' ? field.item : field).kind === 'scalar';
  if (takesValues || !hasUnindexedValues(sent)) return undefined;
  return refusal('invalid_type', 'takes no value of its own. Give each input the name of a field in it');
}

function convertObject(outer: FormConversion, { children, ids }: ObjectField, { nested: parts }: Sent): object {
  const hasId = parts.get('_row')?.values.some((id) => !isEmpty(id)) === true;
  const conversion = ids ? { ...outer, isInStoredRow: outer.isPatch && hasId } : outer;
  return Object.fromEntries(children.map((child) => [child.key, convertSent(conversion, child, parts.get(child.key))]));
}

const isBooleanField = (field: Field): boolean => field.kind === 'scalar' && field.definition.type === 'boolean';
const hasOnlyBooleans = ({ scalars }: ArrayField): boolean => scalars.every(isBooleanField);

/**
 * Refuses an array of booleans whose positions are unknown. An unchecked box sends nothing, so without a value at each
 * index there is no telling which box it was.
 */
const missingCheckboxRefusal = (): Refusal =>
  refusal('invalid_type', 'needs a value at every index from 0. Give each checkbox an index and a hidden input');

/** Returns the items that were sent with indexes, as in `tags.0=a&tags.1=b`, in the order of those indexes. */
function indexedItems(field: ArrayField, { nested: parts }: Sent): Items | Refusal {
  const items = Array.from(parts, ([index, part]): Items[number] => [Number(index), part]).sort(([a], [b]) => a - b);
  return hasOnlyBooleans(field) && items.some(([index], place) => index !== place) ? missingCheckboxRefusal() : items;
}

/** Returns the items that were sent by repeating the array's name, as in `tags=a&tags=b`. */
function repeatedItems(field: ArrayField, { values, nested: parts }: Sent): Items | Refusal {
  if (parts.size > 0) return refusal('conflict', 'was sent both with and without indexes');
  if (hasOnlyBooleans(field)) return missingCheckboxRefusal();
  const items = values.map((value, index): Items[number] => [index, { ...nothingSent(), values: [value] }]);
  if (!isEmpty(values[0])) return items;
  // If no enum allows `''`, a leading blank can't be an item. It is the hidden input that a form puts before a group of
  // checkboxes, so that something is sent when none is checked.
  if (field.scalars.every(({ definition }) => enumOf(definition)?.includes('') === false)) return items.slice(1);
  return refusal(
    'conflict',
    'starts with a blank, which may be an item or a hidden input. Give each item an index, or put the hidden input last',
  );
}

/** Whether nothing was entered in a converted value, at any depth. */
function isNothingEntered(field: Field, value: unknown): boolean {
  // A row that lacks its _row may be a stored one, so it is kept for validation to refuse.
  if (field.kind === 'object' && field.ids && isDataObject(value) && value._row === undefined) return false;
  if (field.kind === 'object' && isDataObject(value))
    return field.children.every((child) => isNothingEntered(child, value[child.key]));
  if (field.kind === 'array' && Array.isArray(value)) return value.every((item) => isNothingEntered(field.item, item));
  return value === undefined || isEmpty(value) || (value === false && isBooleanField(field));
}

function convertArray(conversion: FormConversion, field: ArrayField, items: Items): unknown[] {
  const converted = items.map(([index, sent]) => ({ index, value: convertSent(conversion, field.item, sent) }));
  const isAllBooleans = hasOnlyBooleans(field);
  // A row that looks blank is kept if the schema hides some of its columns, since dropping it would delete those cells.
  // That is not needed where a stored row can't look blank: with row ids, or with a required column.
  const mayBeBlank =
    field.hidden.length > 0 &&
    !field.ids &&
    !field.scalars.some(({ required, trail }) => required && arrayDepthOf(trail) === arrayDepthOf(field.item.trail));
  const isUsed = ({ value }: { value: unknown }): boolean =>
    isAllBooleans ? value !== null : mayBeBlank || !isNothingEntered(field.item, value);
  // Blank rows are the form's spare inputs, and are all dropped. A list drops only its trailing blanks, so that the
  // other items keep their positions.
  const kept =
    field.item.kind === 'object' ? converted.filter(isUsed) : converted.slice(0, converted.findLastIndex(isUsed) + 1);
  const array = kept.map(({ value }) => value);
  conversion.indexes.set(
    array,
    kept.map(({ index }) => index),
  );
  return array;
}
