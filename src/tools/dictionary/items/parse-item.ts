import type { Depth } from '../../audit/shapes.js';
import { maxPosition } from '../../../base/record/limits.js';
import { isComputingCode, isDerivingCode, readConversion, type Conversion, type Lookup } from './conversion.js';
import { isFilePointer, isPickItemType, type ItemAttributes } from './item-attributes.js';
import { isStoredAttribute, type PlannedItem } from '../plan.js';
import { justificationOf } from './query-traits.js';
import { notAField, takenForPointer, type SkipReason } from './skipped-items.js';

/** An item that maps an attribute. */
export interface StoredItem extends PlannedItem, Conversion {
  readonly kind: 'stored';
  readonly attribute: number;
  /** For one of T24's local fields, the position of its value within the attribute. */
  readonly value?: number;
  /** From the item's S, M, MV or MS. It is `undefined` if the item doesn't say. */
  readonly depth: Depth | undefined;
  /** The name of the association in attribute 7 of a D item. */
  readonly association: string | undefined;
  /**
   * The associations that a Pick item declares. `C;6;7` or `D1;6;7` says that this attribute controls 6 and 7, and
   * `D;5` or `D2;5` says that attribute 5 controls this one.
   */
  readonly links: readonly { readonly controller: number; readonly attributes: readonly number[] }[];
  /**
   * What the correlative in attribute 8 of a Pick item does: it `converts` the stored value, as `MD2` does, or
   * `derives` another value from it, as a lookup does. A query compares the result, and not the stored value.
   */
  readonly correlative: 'none' | 'converts' | 'derives';
  /** Whether the item has no codes but is right-justified, which suggests a number. */
  readonly looksNumeric: boolean;
}

/** An item whose value is computed, and not stored. */
export interface VirtualItem extends PlannedItem {
  readonly kind: 'virtual';
  /** The expression of an I or V item. It is empty for other items. */
  readonly expression: string;
  /** The lookup, if the item is on attribute 0 and looks the record's id up in a file with a `T` code. */
  readonly idLookup: Lookup | undefined;
}

export type Item =
  | StoredItem
  | VirtualItem
  | { readonly kind: 'phrase'; readonly id: string; readonly names: readonly string[] }
  /** An item with no `reason` was never meant to be a field, as a Q pointer is not, and gets no note. */
  | { readonly kind: 'skipped'; readonly id: string; readonly reason: SkipReason | undefined };

const depths = new Map<string, Depth>([
  ['S', 0],
  ['M', 1],
  ['MV', 1],
  ['MS', 2],
]);
const linkCode = /^D[12](;\d+)+;?$/i;

/** Reads one dictionary item as a stored field, a computed field or a phrase, or says why it is skipped. */
export function parseItem(item: ItemAttributes, inPickDictionary: boolean): Item {
  const { id, type, valuesAt, textAt } = item;
  const skip = (reason?: SkipReason): Item => ({ kind: 'skipped', id: id.slice(0, 80), reason });
  if (id === '') return skip({ subject: 'it', problem: 'has no id' });
  if (item.isTooLong) return skip({ subject: 'its id or an attribute', problem: 'is over 100,000 characters' });
  if (type.startsWith('PH')) return id.startsWith('@') ? skip() : { kind: 'phrase', id, names: item.phrase() };
  const hasNumber = /^\d+$/.test(textAt(2));
  // In a Pick dictionary, an X item with an attribute number is a real field that is only hidden from default listings.
  const isHidden = type.startsWith('X') && inPickDictionary && hasNumber;
  if (/^(SQ|[XQ])/.test(type) && !isHidden) return skip();
  if (isFilePointer(item, inPickDictionary)) {
    // A file pointer has a frame number in attribute 2 and a modulo in attribute 3, where a field has its attribute
    // number and its conversion. An item that could be either is skipped with a note.
    const hasModulo = hasNumber && /^\d+$/.test(textAt(3));
    const isSurelyPointer = !hasModulo || (inPickDictionary && (Number(textAt(2)) > 999 || /^D[A-Z]+$/.test(type)));
    return skip(
      isSurelyPointer ? undefined : { subject: 'its conversion', found: textAt(3), problem: takenForPointer },
    );
  }
  if (!/^[DIVASX]/.test(type)) return skip({ subject: 'its type', found: type, problem: notAField });

  const isPick = isHidden || isPickItemType(type);
  const correlatives = isPick ? valuesAt(8).filter((code) => !linkCode.test(code)) : [];
  const family = isPick ? 'pick' : 'prime';
  const literalCodes = valuesAt(isPick ? 7 : 3);
  const codes = [...correlatives, ...literalCodes];
  const conversion = readConversion(codes, family);
  // UniData breaks a heading into lines with a brace.
  const heading = textAt(isPick ? 3 : 4)
    .replace(/[\s}]+/g, ' ')
    .trim();
  const query = {
    justify: justificationOf(item, isPick),
    codes: literalCodes,
    isPlain: codes.length === 0,
    isPartial: readConversion(literalCodes, family).isPartial,
  };
  const named = { id, dictionary: id, query, heading, yieldsName: isHidden };
  const virtual = {
    ...named,
    kind: 'virtual',
    stored: conversion.result,
    expression: '',
    idLookup: undefined,
  } as const;
  if (/^[IV]/.test(type)) return { ...virtual, expression: textAt(2) };
  // An item with an A, F, C or B correlative computes its value, so its attribute number means nothing.
  if (correlatives.some(isComputingCode) || (isPick && /^[AF]/i.test(codes[0] ?? ''))) return virtual;

  if (!hasNumber) return skip({ subject: 'its attribute number', found: textAt(2), problem: 'is not a whole number' });
  const attribute = Number(textAt(2));
  if (attribute === 0 && (conversion.isPartial || conversion.result.type !== 'string'))
    return { ...virtual, idLookup: conversion.lookup };
  if (!isStoredAttribute(attribute))
    return skip(
      attribute > maxPosition ? { subject: 'its attribute number', problem: `is over ${maxPosition}` } : undefined,
    );

  const converts = correlatives.length > 0 ? 'converts' : 'none';
  return {
    kind: 'stored',
    ...named,
    ...conversion,
    attribute,
    depth: isPick ? undefined : depths.get(textAt(6).toUpperCase()),
    association: isPick || textAt(7) === '' ? undefined : textAt(7),
    links: isPick ? readPickAssociations(item, attribute) : [],
    correlative: correlatives.some(isDerivingCode) && conversion.stored.type === 'string' ? 'derives' : converts,
    looksNumeric: codes.length === 0 && (isPick ? /^RN?$/i.test(textAt(9)) : /^(\d*R\d?|R#\d+)$/i.test(textAt(5))),
  };
}

/**
 * Reads the associations that a Pick item declares: `C;` and `D;` in attribute 4, and `D1;` and `D2;` in attribute 8.
 */
function readPickAssociations({ textAt, valuesAt }: ItemAttributes, attribute: number): StoredItem['links'] {
  const structure = textAt(4).replaceAll(' ', '');
  const codes = [
    ...(/^[CD](;\d+)+;?$/i.test(structure) ? [structure] : []),
    ...valuesAt(8).filter((code) => linkCode.test(code)),
  ];
  return codes.flatMap((code) => {
    const others = code.split(';').slice(1).map(Number).filter(isStoredAttribute);
    const controller = /^(C|D1)/i.test(code) ? attribute : others[0];
    return controller === undefined || others.length === 0 ? [] : { controller, attributes: [attribute, ...others] };
  });
}
