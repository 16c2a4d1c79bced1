import type { Depth } from '../../audit/shapes.js';
import { maxPosition } from '../../../base/record/limits.js';
import { computes, derives, readConversion, type Conversion, type Lookup } from './conversion.js';
import { isFilePointer, isPickType, type ItemAttributes } from './item-attributes.js';
import { isStored, type Named } from '../plan.js';
import { justificationOf } from './query-traits.js';
import { notAField, takenForPointer, type SkipReason } from './skipped-items.js';

/** An item that maps an attribute. */
export interface StoredItem extends Named, Conversion {
  readonly kind: 'stored';
  readonly attribute: number;
  /** That of one of T24's local fields. */
  readonly value?: number;
  /** `undefined` if the item doesn't say. */
  readonly depth: Depth | undefined;
  /** The association that it names. */
  readonly association: string | undefined;
  /** From `C;6;7`, `D;5`, `D1;6;7` or `D2;5`. */
  readonly links: readonly { readonly controller: number; readonly attributes: readonly number[] }[];
  /** What attribute 8 makes of the value. A query compares that, and not what is stored. */
  readonly correlative: 'none' | 'converts' | 'derives';
  readonly looksNumeric: boolean;
}

/** An item whose value is worked out. */
export interface VirtualItem extends Named {
  readonly kind: 'virtual';
  /** That of an I or V item. */
  readonly expression: string;
  /** Where the record's id is looked up. */
  readonly idLookup: Lookup | undefined;
}

export type Item =
  | StoredItem
  | VirtualItem
  | { readonly kind: 'phrase'; readonly id: string; readonly names: readonly string[] }
  /** With no `reason`, it was never meant to be a field, and is not worth a note. */
  | { readonly kind: 'skipped'; readonly id: string; readonly reason: SkipReason | undefined };

const depths = new Map<string, Depth>([
  ['S', 0],
  ['M', 1],
  ['MV', 1],
  ['MS', 2],
]);
const linkCode = /^D[12](;\d+)+;?$/i;

export function parseItem(item: ItemAttributes, inPickDictionary: boolean): Item {
  const { id, type, valuesAt, textAt } = item;
  const skip = (reason?: SkipReason): Item => ({ kind: 'skipped', id: id.slice(0, 80), reason });
  if (id === '') return skip({ subject: 'it', problem: 'has no id' });
  if (item.isTooLong) return skip({ subject: 'its id or an attribute', problem: 'is over 100,000 characters' });
  if (type.startsWith('PH')) return id.startsWith('@') ? skip() : { kind: 'phrase', id, names: item.phrase() };
  const hasNumber = /^\d+$/.test(textAt(2));
  // Pick leaves an X item out of its default listing, and that is all.
  const isHidden = type.startsWith('X') && inPickDictionary && hasNumber;
  if (/^(SQ|[XQ])/.test(type) && !isHidden) return skip();
  if (isFilePointer(item, inPickDictionary)) {
    // A pointer has a frame number and a modulo where a field has its attribute number and its conversion.
    const hasModulo = hasNumber && /^\d+$/.test(textAt(3));
    const isSurelyPointer = !hasModulo || (inPickDictionary && (Number(textAt(2)) > 999 || /^D[A-Z]+$/.test(type)));
    return skip(
      isSurelyPointer ? undefined : { subject: 'its conversion', found: textAt(3), problem: takenForPointer },
    );
  }
  if (!/^[DIVASX]/.test(type)) return skip({ subject: 'its type', found: type, problem: notAField });

  const isPick = isHidden || isPickType(type);
  const correlatives = isPick ? valuesAt(8).filter((code) => !linkCode.test(code)) : [];
  const [family, literalCodes] = [isPick ? 'pick' : 'prime', valuesAt(isPick ? 7 : 3)] as const;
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
  // These compute a value, whatever the attribute number is.
  if (correlatives.some(computes) || (isPick && /^[AF]/i.test(codes[0] ?? ''))) return virtual;

  if (!hasNumber) return skip({ subject: 'its attribute number', found: textAt(2), problem: 'is not a whole number' });
  const attribute = Number(textAt(2));
  if (attribute === 0 && (conversion.isPartial || conversion.result.type !== 'string'))
    return { ...virtual, idLookup: conversion.lookup };
  if (!isStored(attribute))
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
    links: isPick ? readLinks(item, attribute) : [],
    correlative: correlatives.some(derives) && conversion.stored.type === 'string' ? 'derives' : converts,
    looksNumeric: codes.length === 0 && (isPick ? /^RN?$/i.test(textAt(9)) : /^(\d*R\d?|R#\d+)$/i.test(textAt(5))),
  };
}

function readLinks({ textAt, valuesAt }: ItemAttributes, attribute: number): StoredItem['links'] {
  const structure = textAt(4).replaceAll(' ', '');
  const codes = [
    ...(/^[CD](;\d+)+;?$/i.test(structure) ? [structure] : []),
    ...valuesAt(8).filter((code) => linkCode.test(code)),
  ];
  return codes.flatMap((code) => {
    const others = code.split(';').slice(1).map(Number).filter(isStored);
    const controller = /^(C|D1)/i.test(code) ? attribute : others[0];
    return controller === undefined || others.length === 0 ? [] : { controller, attributes: [attribute, ...others] };
  });
}
