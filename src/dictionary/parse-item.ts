import { describeValue } from '../issues/describe-value.js';
import { readConversion, type Conversion } from './conversion.js';
import type { MarkedItem } from './items.js';
import { longestText, whyNotStored, type Depth, type Named } from './plan.js';

/** An item that maps an attribute. */
export interface StoredItem extends Named, Conversion {
  readonly kind: 'stored';
  readonly attribute: number;
  /** `undefined` if the item doesn't say. */
  readonly depth: Depth | undefined;
  /** The association that it names. */
  readonly association: string | undefined;
  /** From `C;6;7` or `D;5`: the attributes that it controls, or the one that controls it. */
  readonly linked: readonly number[];
  readonly isController: boolean;
}

export type Item =
  | StoredItem
  | (Named & { readonly kind: 'virtual' })
  | { readonly kind: 'phrase'; readonly id: string; readonly names: readonly string[] }
  | { readonly kind: 'skipped'; readonly id: string; readonly reason: string };

const depths = new Map<string, Depth>([
  ['S', 0],
  ['M', 1],
  ['MV', 1],
  ['MS', 2],
]);

export function parseItem({ _id, record, delimiters: { am, vm, svm } }: MarkedItem): Item {
  const id = _id.trim();
  // Compiled I-types have binary data further on.
  const attributes = record.split(am, 8).map((attribute) => attribute.trim());
  const valuesAt = (number: number): string[] =>
    (attributes[number - 1] ?? '')
      .replaceAll(svm, vm)
      .split(vm)
      .map((value) => value.trim())
      .filter(Boolean);
  const textAt = (number: number): string => valuesAt(number).join(' ');
  // UniData breaks a heading into lines with a brace.
  const headingAt = (number: number): string =>
    textAt(number)
      .replace(/[\s}]+/g, ' ')
      .trim();
  const skip = (reason: string): Item => ({ kind: 'skipped', id, reason });

  if (id === '') return skip('it has no id');
  if ([id, ...attributes].some((text) => text.length > longestText)) {
    return { kind: 'skipped', id: id.slice(0, 80), reason: 'its id or an attribute is over 100,000 characters' };
  }
  const type = textAt(1).toUpperCase();
  if (type.startsWith('PH'))
    return id.startsWith('@')
      ? skip('a phrase named @… is not an association')
      : { kind: 'phrase', id, names: textAt(2).split(/\s+/).filter(Boolean) };
  if (!/^(?!SQ)[DIVAS]/.test(type)) return skip(`its type, ${describeValue(type)}, is not that of a field`);

  const isPick = /^[AS]/.test(type);
  const conversion = isPick
    ? readConversion([...valuesAt(8), ...valuesAt(7)], 'pick')
    : readConversion(valuesAt(3), 'prime');
  const named = { id, heading: headingAt(isPick ? 3 : 4), ...conversion };
  // The A, F and C correlatives and subroutine calls compute a value, whatever the attribute number is.
  if (/^[IV]/.test(type) || (isPick && valuesAt(8).some((code) => /^[AFCB]/i.test(code))))
    return { kind: 'virtual', ...named };

  if (!/^\d+$/.test(textAt(2))) return skip(`its attribute number, ${describeValue(textAt(2))}, is not a whole number`);
  const attribute = Number(textAt(2));
  if (attribute === 0 && (conversion.isPartial || conversion.stored.type !== 'string'))
    return { kind: 'virtual', ...named };
  const reason = whyNotStored(attribute);
  if (reason !== undefined) return skip(reason);

  const link = isPick ? textAt(4).toUpperCase().replaceAll(' ', '').replace(/;$/, '') : '';
  const linked = /^[CD](;\d+)+$/.test(link)
    ? link
        .split(';')
        .slice(1)
        .map(Number)
        .filter((other) => whyNotStored(other) === undefined)
    : [];
  const association = isPick || textAt(7) === '' ? undefined : textAt(7);
  const depth = isPick ? undefined : depths.get(textAt(6).toUpperCase());
  return {
    kind: 'stored',
    ...named,
    attribute,
    depth,
    association,
    linked,
    isController: linked.length > 0 && link.startsWith('C'),
  };
}
