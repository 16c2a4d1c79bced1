import type { ScalarTypeName } from '../scalars/scalar-types.js';

/** The part of a scalar's definition that says how it is stored. */
export interface StoredType {
  readonly type: ScalarTypeName;
  readonly dbDecimals?: number;
  readonly dbFormat?: 'unixMs' | 'decimal';
}

/** What some conversion codes say of the stored value. */
export interface Conversion {
  readonly stored: StoredType;
  /** Whether a stored point overrides the scale, as the `P` of `MD2P` says. */
  readonly pointOverrides: boolean;
  /** Whether the item shows something other than the whole value, so that it is a poor one to query by. */
  readonly isPartial: boolean;
  /** The file that a `T` code looks the value up in. */
  readonly translatesThrough: string | undefined;
}

export const textType: StoredType = { type: 'string' };

/** Reads a chain of codes. The first that tells a type decides. `B` is a boolean only in a D, I or V item. */
export function readConversion(chain: readonly string[], family: 'prime' | 'pick'): Conversion {
  const codes = chain.map((code) => code.toUpperCase());
  const typed = codes.find((code) => typeOf(code, family) !== undefined);
  return {
    stored: typeOf(typed ?? '', family) ?? textType,
    pointOverrides: /^M[DRL]\d[^(#]*P/.test(typed ?? ''),
    isPartial: codes.length > 0 && (typed === undefined || codes.length > 1 || /^D\d?[YMDWQJ][AB]?$/.test(typed)),
    translatesThrough: chain.map((code) => /^T([^;]+);/i.exec(code)?.[1]).find(Boolean),
  };
}

function typeOf(code: string, family: 'prime' | 'pick'): StoredType | undefined {
  if (code.startsWith('DT')) return { type: 'ISOCalendarDateTime', dbFormat: 'unixMs' };
  // `DI` converts the other way, from a date that is stored as text.
  if (/^D(?![;I])/.test(code)) return { type: 'ISOCalendarDate' };
  if (code.startsWith('MT')) return { type: 'ISOTime' };
  if (code === 'B' && family === 'prime') return { type: 'boolean' };
  // A bare mask, as in `MR###-####`, lays out text.
  const digits = /^M[DRL](?! *[(#%*])(\d?)(\d?)/.exec(code);
  if (digits === null) return undefined;
  const dbDecimals = Number(digits[2] === '' ? digits[1] : digits[2]);
  return dbDecimals === 0 ? { type: 'number' } : { type: 'number', dbDecimals };
}
