import type { ScalarTypeName } from '../../../definition/scalars/scalar-types.js';

/** The part of a scalar's definition that says how it is stored. */
export interface StoredType {
  readonly type: ScalarTypeName;
  readonly dbDecimals?: number;
  readonly dbFormat?: 'unixMs' | 'ms' | 'decimal' | 'YYYYMMDD';
}

/** A `Tfile;Xn;;a` code: it takes the value as an id of the file, and gives value `n` of attribute `a`. */
export interface Lookup {
  readonly file: string;
  readonly attribute: number | undefined;
  readonly value: number | undefined;
}

/** What some conversion codes say. */
export interface Conversion {
  /** The type of the stored value. */
  readonly stored: StoredType;
  /** The type of what the codes work out from it, which is what a query on the item compares. */
  readonly result: StoredType;
  /** Whether a stored point overrides the scale, as the `P` of `MD2P` says. */
  readonly pointOverrides: boolean;
  /** Whether the item shows something other than the whole value, so that it is a poor one to query by. */
  readonly isPartial: boolean;
  /** Where the stored value itself is looked up. */
  readonly lookup: Lookup | undefined;
}

type Family = 'prime' | 'pick';

export const textType: StoredType = { type: 'string' };

/** Codes that ignore the attribute and compute a value: the A, F and C correlatives, and subroutine calls. */
export const computes = (code: string): boolean => /^[AFCB]/i.test(code);

/** Codes that put another value in the place of the stored one: a lookup, a part of it, its length, or a recoding. */
export const derives = (code: string): boolean =>
  computes(code) || /^([TGSU]|DI|L0?$|MC(?![ULTP])|M[XYPOB])/i.test(code);

/** Reads a chain of codes, in the order in which they run. `B` is a boolean only in a D, I or V item. */
export function readConversion(chain: readonly string[], family: Family): Conversion {
  const codes = chain.map((code) => code.toUpperCase());
  const isTyped = (code: string): boolean => typeOf(code, family) !== undefined;
  // Only a code that is given the stored value can describe it.
  const first = codes.findIndex((code) => isTyped(code) || derives(code));
  const code = codes[first] ?? '';
  const shown = codes.find(isTyped) ?? '';
  return {
    stored: typeOf(code, family) ?? textType,
    result: (showsPartOfDate(shown) ? undefined : typeOf(shown, family)) ?? textType,
    pointOverrides: /^M[DRL]\d[^(#]*P/.test(code),
    isPartial: codes.length > 0 && (!isTyped(code) || codes.length > 1 || showsPartOfDate(code)),
    lookup: readLookup(chain[first] ?? ''),
  };
}

/** `DY4` shows a year, `DMY[2,4]` a month, and `D0` a day with no year. */
function showsPartOfDate(code: string): boolean {
  const parts = /^D(?!T)([^[]*)/.exec(code)?.[1] ?? '';
  return parts.startsWith('0') || (/[YMDWQJ]/.test(parts) && !['Y', 'M', 'D'].every((part) => parts.includes(part)));
}

function typeOf(code: string, family: Family): StoredType | undefined {
  if (code.startsWith('DT')) return { type: 'ISOCalendarDateTime', dbFormat: 'unixMs' };
  // `DI` converts the other way, from a date that is stored as text.
  if (/^D(?![;I])/.test(code)) return { type: 'ISOCalendarDate' };
  if (/^MT[HPZS]*M/.test(code)) return { type: 'ISOTime', dbFormat: 'ms' };
  if (code.startsWith('MT')) return { type: 'ISOTime' };
  if (code === 'B' && family === 'prime') return { type: 'boolean' };
  // A mask with no digits or options of a number before it, as in `MR###-####` or `ML& Ref #2-#3`, lays out text.
  if (/^M[DRL](?![\d[]|[,$Z][,$ZCDEMN-]*[(#%*]).*[(#%*&]/.test(code)) return undefined;
  const digits = /^M[DRL](\d?)(\d?)/.exec(code);
  if (digits === null) return undefined;
  const dbDecimals = Number(digits[2] === '' ? digits[1] : digits[2]);
  return dbDecimals === 0 ? { type: 'number' } : { type: 'number', dbDecimals };
}

function readLookup(code: string): Lookup | undefined {
  const [name = '', action, input = '', output = ''] = code.split(';').map((part) => part.trim());
  // `T*FILE` and `TDICT FILE` read a dictionary.
  const file = /^T(?!\*|DICT )(.+)/i.exec(name)?.[1];
  if (file === undefined || action === undefined) return undefined;
  const position = (text = ''): number | undefined => (/^[1-9]\d{0,3}$/.test(text) ? Number(text) : undefined);
  return { file, attribute: position(output === '' ? input : output), value: position(action.slice(1)) };
}
