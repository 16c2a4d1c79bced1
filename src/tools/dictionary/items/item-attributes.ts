import type { MarkedItem } from '../../audit/marked-item.js';

/** No real name, code or statement is near this long, and patterns are not safe on text of any length. */
export const longestText = 100_000;

/** The attributes of a dictionary item, counted from 1, without stray spaces. */
export interface ItemAttributes {
  readonly id: string;
  /** Attribute 1 in capitals: the type, and perhaps a description. */
  readonly type: string;
  readonly isTooLong: boolean;
  readonly valuesAt: (attribute: number) => string[];
  readonly textAt: (attribute: number) => string;
  /** The words from attribute 2 on, as far as an underscore carries them to the next attribute. */
  readonly phrase: () => string[];
}

export function attributesOf({ _id, record, delimiters: { am, vm, svm } }: MarkedItem): ItemAttributes {
  const id = _id.trim();
  // Compiled I-types have binary data further on.
  const attributes = record.split(am, 9).map((attribute) => attribute.trim());
  const valuesAt = (number: number): string[] =>
    (attributes[number - 1] ?? '')
      .slice(0, longestText)
      .replaceAll(svm, vm)
      .split(vm)
      .map((value) => value.trim())
      .filter(Boolean);
  const textAt = (number: number): string => valuesAt(number).join(' ');
  const isTooLong = [id, ...attributes.slice(0, 8)].some((text) => text.length > longestText);
  function phrase(): string[] {
    const lines = record
      .slice(0, 2 * longestText)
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

export const isPickType = (type: string): boolean => /^(?!SQ)[AS]/.test(type);

/** Whether a dictionary's fields are mostly A and S items. There, X and D mean other things. */
export function isPickDictionary(items: readonly ItemAttributes[]): boolean {
  const described = items.filter(({ type, textAt }) => type.startsWith('D') && textAt(2) !== '0' && textAt(5) !== '');
  return items.filter(({ type }) => isPickType(type)).length > described.length;
}

/** On D3 a D item may point at the file's own data, with a path, or with a frame number and a modulo. */
export function isFilePointer({ type, textAt }: ItemAttributes, isPick: boolean): boolean {
  if (!type.startsWith('D')) return false;
  if (/[/\\]/.test(textAt(2))) return true;
  if (!/^[1-9]\d*$/.test(textAt(2)) || textAt(4) !== '') return false;
  const isUndescribed = textAt(3) === '' && textAt(5) === '';
  return /^\d+$/.test(textAt(3)) || (isPick && isUndescribed && (Number(textAt(2)) > 999 || textAt(9) !== ''));
}

/** Revelation's F items as D items, and the S items among them, which are computed there, as I items. */
export function fromRevelation(items: readonly ItemAttributes[]): ItemAttributes[] {
  const isField = ({ type, textAt }: ItemAttributes): boolean => type === 'F' && /^\d+$/.test(textAt(2));
  const isRevelation = items.filter(isField).length > items.filter(({ type }) => /^[AD]/.test(type)).length;
  return items.flatMap((item) => {
    // Groups and indexes are no fields.
    if (isRevelation && (item.type === 'G' || /^%.*%$/.test(item.id))) return [];
    if (!isField(item) && !(isRevelation && item.type === 'S')) return item;
    // Its DT is a day and a fraction, which no type reads.
    const codes = item.valuesAt(7).filter((code) => !/^DT/i.test(code));
    const place = item.valuesAt(isField(item) ? 2 : 8);
    const attributes = [place, codes, item.valuesAt(3), item.valuesAt(9), [item.textAt(4).charAt(0)]];
    const valuesAt = (number: number): string[] => attributes[number - 2] ?? [];
    return { ...item, type: isField(item) ? 'D' : 'I', valuesAt, textAt: (number) => valuesAt(number).join(' ') };
  });
}
