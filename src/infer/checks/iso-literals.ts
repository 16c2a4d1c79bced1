// The calendar and the clock, for literals. `calendar.ts` is the same for values.

import type { dateTimeWording } from '../../definition/scalars/iso-calendar-date-time.js';
import type { dateWording } from '../../definition/scalars/iso-calendar-date.js';
import type { timeWording } from '../../definition/scalars/iso-time.js';
import type { Mistake } from './mistake.js';
import type { EitherBranch } from '../workarounds/parameters.js';
import type { Digit, NonZeroDigit } from './path-mistakes.js';

type Pair = `${Digit}${Digit}`;
type MultipleOf4 = `${'0' | '2' | '4' | '6' | '8'}${'0' | '4' | '8'}` | `${'1' | '3' | '5' | '7' | '9'}${'2' | '6'}`;
type Below60 = `${'0' | '1' | '2' | '3' | '4' | '5'}${Digit}`;
type Hour = `${'0' | '1'}${Digit}` | `2${'0' | '1' | '2' | '3'}`;
type Month = `0${NonZeroDigit}` | '10' | '11' | '12';
type Day = Exclude<`${'0' | '1' | '2'}${Digit}`, '00'> | '30' | '31';
type MissingDay = '02-30' | `${'02' | '04' | '06' | '09' | '11'}-31`;

type IsLeapYear<TCentury, TYear> = (TYear extends '00' ? TCentury : TYear) extends MultipleOf4 ? true : false;

type IsDate<TText> =
  TText extends `${infer TFirst}${infer TSecond}${infer TYear}-${infer TMonth extends Month}-${infer TDay extends Day}`
    ? [TFirst, TSecond, TYear] extends [Digit, Digit, Pair]
      ? TText extends `0000-${string}` | `${string}-${MissingDay}`
        ? false
        : `${TMonth}-${TDay}` extends '02-29'
          ? IsLeapYear<`${TFirst}${TSecond}`, TYear>
          : true
      : false
    : false;

type IsTime<TText> = TText extends `${infer THour}:${infer TMinute}:${infer TSecond}.${infer TTenth}${infer TRest}`
  ? [THour, TMinute, TSecond, TTenth, TRest] extends
      [Hour, Below60, Below60, Digit, Pair] | ['24', '00', '00', '0', '00']
    ? true
    : false
  : false;

type IsDateTime<TText> = TText extends `${infer TDate}T${infer TTime}`
  ? [IsDate<TDate>, IsTime<TTime>] extends [true, true]
    ? true
    : false
  : false;

interface Checks<TText> {
  ISOCalendarDate: [IsDate<TText>, typeof dateWording];
  ISOTime: [IsTime<TText>, typeof timeWording];
  ISOCalendarDateTime: [IsDateTime<TText>, typeof dateTimeWording];
}

/** A record with no key that it needs is one keyed by `string` or by a pattern, and so not by a literal. */
type Sentences<TText extends string, TType extends keyof Checks<TText>> = TText extends unknown
  ? // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an object with no keys
    {} extends Record<TText, true>
    ? never
    : Checks<TText>[TType] extends [false, infer TWording extends string]
      ? `'${TText}' is not ${TWording}.`
      : never
  : never;

/** The type of a parameter that takes any `string`, but a literal only if it is a value of that ISO type. */
export type CheckedISO<TText extends string, TType extends 'ISOCalendarDate' | 'ISOTime' | 'ISOCalendarDateTime'> =
  | (TText extends unknown ? never : TText)
  | EitherBranch<[Sentences<TText, TType>] extends [never] ? [string] : [Mistake<Sentences<TText, TType>>]>;
