import type { ScalarTypeName } from '../../../definition/scalars/scalar-types.js';

/** The part of a scalar's definition that says how it is stored. */
export interface StoredType {
  readonly type: ScalarTypeName;
  readonly dbDecimals?: number;
  readonly dbFormat?: 'unixMs' | 'ms' | 'decimal' | 'YYYYMMDD';
}

/**
 * A `Tfile;Xn;;a` code, which reads the record of `file` whose id is the value, and shows value `n` of its attribute
 * `a`.
 */
export interface Lookup {
  readonly file: string;
  readonly attribute: number | undefined;
  readonly value: number | undefined;
}

/** What an item's conversion codes and correlatives say about its value. */
export interface Conversion {
  /** The type of the stored value. */
  readonly stored: StoredType;
  /**
   * The type of the value after the codes have run, which is what a query on the item compares. It differs from
   * `stored` in, for example, a lookup that is followed by `MD2`.
   */
  readonly result: StoredType;
  /** Whether a decimal point in the stored value overrides the scale, as the `P` of `MD2P` says. */
  readonly pointOverrides: boolean;
  /** Whether the item shows something other than the whole value, so that it is a poor one to query by. */
  readonly isPartial: boolean;
  /** The lookup, if a `T` code takes the stored value itself as an id. */
  readonly lookup: Lookup | undefined;
}

/** The style of a dictionary item: `prime` for D, I and V items, and `pick` for A and S items. */
type Family = 'prime' | 'pick';

export const textType: StoredType = { type: 'string' };

/**
 * Whether a code ignores the attribute and computes a value, as the A, F and C correlatives and subroutine calls do.
 */
export const isComputingCode = (code: string): boolean => /^[AFCB]/i.test(code);

/**
 * Whether a code replaces the stored value with another: a computed or looked-up value, a substring, a length or a
 * recoding.
 */
export const isDerivingCode = (code: string): boolean =>
  isComputingCode(code) || /^([TGSU]|DI|L0?$|MC(?![ULTP])|M[XYPOB])/i.test(code);

/** Reads a chain of codes, in the order in which they run. `B` is a boolean only in a D, I or V item. */
export function readConversion(chain: readonly string[], family: Family): Conversion {
  const codes = chain.map((code) => code.toUpperCase());
  const isTyped = (code: string): boolean => storedTypeOfConversion(code, family) !== undefined;
  // The stored type comes from the first code that gives a type, unless an earlier code has replaced the value. In
  // `TCUSTOMERS;X;;4` followed by `MD2`, the `MD2` describes a value in another file.
  const first = codes.findIndex((code) => isTyped(code) || isDerivingCode(code));
  const code = codes[first] ?? '';
  const shown = codes.find(isTyped) ?? '';
  return {
    stored: storedTypeOfConversion(code, family) ?? textType,
    result: (showsPartOfDate(shown) ? undefined : storedTypeOfConversion(shown, family)) ?? textType,
    pointOverrides: /^M[DRL]\d[^(#]*P/.test(code),
    isPartial: codes.length > 0 && (!isTyped(code) || codes.length > 1 || showsPartOfDate(code)),
    lookup: parseTfileCode(chain[first] ?? ''),
  };
}

/**
 * Whether a date code shows only part of the date: `DY4` shows a year, `DMY[2,4]` a month, and `D0` a day with no year.
 */
function showsPartOfDate(code: string): boolean {
  const parts = /^D(?!T)([^[]*)/.exec(code)?.[1] ?? '';
  return parts.startsWith('0') || (/[YMDWQJ]/.test(parts) && !['Y', 'M', 'D'].every((part) => parts.includes(part)));
}

/** Returns the stored type that one conversion code implies, or `undefined` if the code implies none. */
function storedTypeOfConversion(code: string, family: Family): StoredType | undefined {
  if (code.startsWith('DT')) return { type: 'ISOCalendarDateTime', dbFormat: 'unixMs' };
  // `DI` converts the other way, from a date that is stored as text.
  if (/^D(?![;I])/.test(code)) return { type: 'ISOCalendarDate' };
  if (/^MT[HPZS]*M/.test(code)) return { type: 'ISOTime', dbFormat: 'ms' };
  if (code.startsWith('MT')) return { type: 'ISOTime' };
  if (code === 'B' && family === 'prime') return { type: 'boolean' };
  // A mask such as `MR###-####` or `ML& Ref #2-#3` formats text. Only a digit or a numeric option before the mask makes
  // the value a number.
  if (/^M[DRL](?![\d[]|[,$Z][,$ZCDEMN-]*[(#%*]).*[(#%*&]/.test(code)) return undefined;
  const digits = /^M[DRL](\d?)(\d?)/.exec(code);
  if (digits === null) return undefined;
  const dbDecimals = Number(digits[2] === '' ? digits[1] : digits[2]);
  return dbDecimals === 0 ? { type: 'number' } : { type: 'number', dbDecimals };
}

function parseTfileCode(code: string): Lookup | undefined {
  const [name = '', action, input = '', output = ''] = code.split(';').map((part) => part.trim());
  // `T*FILE` and `TDICT FILE` read the dictionary of a file, and not its records, so they are not lookups.
  const file = /^T(?!\*|DICT )(.+)/i.exec(name)?.[1];
  if (file === undefined || action === undefined) return undefined;
  const position = (text = ''): number | undefined => (/^[1-9]\d{0,3}$/.test(text) ? Number(text) : undefined);
  return { file, attribute: position(output === '' ? input : output), value: position(action.slice(1)) };
}
