import type { MarkedItem } from '../../audit/marked-item.js';

/**
 * The length limit for one piece of input. No real name, code or statement comes near it, and regular expressions could
 * be very slow on longer text.
 */
export const maxTextLength = 100_000;

/** The attributes of a dictionary item, counted from 1, without stray spaces. */
export interface ItemAttributes {
  readonly id: string;
  /** Attribute 1 in capitals: the type, and perhaps a description. */
  readonly type: string;
  /** Whether the id, or any of the first eight attributes, is longer than `maxTextLength`. */
  readonly isTooLong: boolean;
  readonly valuesAt: (attribute: number) => string[];
  readonly textAt: (attribute: number) => string;
  /**
   * Returns the words of a PH item. They are in attribute 2, and an underscore at the end of an attribute continues
   * them in the next.
   */
  readonly phrase: () => string[];
}

export function readItemAttributes({ _id, record, delimiters: { am, vm, svm } }: MarkedItem): ItemAttributes {
  const id = _id.trim();
  // Only the first nine attributes are needed, and a compiled I-type has binary data further on.
  const attributes = record.split(am, 9).map((attribute) => attribute.trim());
  const valuesAt = (number: number): string[] =>
    (attributes[number - 1] ?? '')
      .slice(0, maxTextLength)
      .replaceAll(svm, vm)
      .split(vm)
      .map((value) => value.trim())
      .filter(Boolean);
  const textAt = (number: number): string => valuesAt(number).join(' ');
  const isTooLong = [id, ...attributes.slice(0, 8)].some((text) => text.length > maxTextLength);
  function phrase(): string[] {
    const lines = record
      .slice(0, 2 * maxTextLength)
      .split(am)
      .slice(1)
      .map((line) => line.trim());
    const last = lines.findIndex((line, index) => !line.endsWith('_') || index === lines.length - 1);
    const text = lines
      .slice(0, last + 1)
      .map((line, index) => (index < last ? line.slice(0, -1) : line))
      .join(' ');
    return text
      .replaceAll(svm, ' ')
      .replaceAll(vm, ' ')
      .split(/\s+/)
      .filter((word) => word !== '' && word !== '_');
  }
  return { id, type: textAt(1).toUpperCase(), isTooLong, valuesAt, textAt, phrase };
}

export const isPickItemType = (type: string): boolean => /^(?!SQ)[AS]/.test(type);

/**
 * Whether a dictionary's fields are mostly A and S items. In such a Pick dictionary, an X item is a hidden field, and a
 * D item may be a file pointer.
 */
export function isPickDictionary(items: readonly ItemAttributes[]): boolean {
  const described = items.filter(({ type, textAt }) => type.startsWith('D') && textAt(2) !== '0' && textAt(5) !== '');
  return items.filter(({ type }) => isPickItemType(type)).length > described.length;
}

/**
 * Whether a D item is a pointer to the file's data, as on D3, and not a field. A pointer has a path in attribute 2, or
 * a frame number there and a modulo in attribute 3.
 */
export function isFilePointer({ type, textAt }: ItemAttributes, isPick: boolean): boolean {
  if (!type.startsWith('D')) return false;
  if (/[/\\]/.test(textAt(2))) return true;
  if (!/^[1-9]\d*$/.test(textAt(2)) || textAt(4) !== '') return false;
  const isUndescribed = textAt(3) === '' && textAt(5) === '';
  return /^\d+$/.test(textAt(3)) || (isPick && isUndescribed && (Number(textAt(2)) > 999 || textAt(9) !== ''));
}

/**
 * Rewrites the items of a Revelation dictionary in the layout of D and I items. An F item (a field) becomes a D item,
 * and an S item, which in Revelation is computed, becomes an I item. The items of other dictionaries are returned as
 * they are.
 */
export function convertRevelationItems(items: readonly ItemAttributes[]): ItemAttributes[] {
  const isField = ({ type, textAt }: ItemAttributes): boolean => type === 'F' && /^\d+$/.test(textAt(2));
  const isRevelation = items.filter(isField).length > items.filter(({ type }) => /^[AD]/.test(type)).length;
  return items.flatMap((item) => {
    // Revelation's groups (type G) and index items (`%NAME%`) are not fields.
    if (isRevelation && (item.type === 'G' || /^%.*%$/.test(item.id))) return [];
    if (!isField(item) && !(isRevelation && item.type === 'S')) return item;
    // Revelation's `DT` stores a day number with a fraction, which no scalar type reads. Drop the code, to get a
    // string.
    const codes = item.valuesAt(7).filter((code) => !/^DT/i.test(code));
    const place = item.valuesAt(isField(item) ? 2 : 8);
    const attributes = [place, codes, item.valuesAt(3), item.valuesAt(9), [item.textAt(4).charAt(0)]];
    const valuesAt = (number: number): string[] => attributes[number - 2] ?? [];
    return { ...item, type: isField(item) ? 'D' : 'I', valuesAt, textAt: (number) => valuesAt(number).join(' ') };
  });
}
