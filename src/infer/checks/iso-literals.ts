// Checks date and time literals at compile time, so that `toISOCalendarDate('2023-02-29')` does not compile. The same
// rules are applied at run time in definition/scalars.

import type { dateTimeWording } from '../../definition/scalars/iso-calendar-date-time.js';
import type { dateWording } from '../../definition/scalars/iso-calendar-date.js';
import type { timeWording } from '../../definition/scalars/iso-time.js';
import type { Mistake } from './mistake.js';
import type { EitherBranch } from '../workarounds/parameters.js';
import type { Digit, NonZeroDigit } from './path-mistakes.js';

type TwoDigits = `${Digit}${Digit}`;
/** The two-digit multiples of 4, from `'00'` to `'96'`. */
type MultipleOf4 = `${'0' | '2' | '4' | '6' | '8'}${'0' | '4' | '8'}` | `${'1' | '3' | '5' | '7' | '9'}${'2' | '6'}`;
type Below60 = `${'0' | '1' | '2' | '3' | '4' | '5'}${Digit}`;
type Hour = `${'0' | '1'}${Digit}` | `2${'0' | '1' | '2' | '3'}`;
type Month = `0${NonZeroDigit}` | '10' | '11' | '12';
type Day = Exclude<`${'0' | '1' | '2'}${Digit}`, '00'> | '30' | '31';
/** The pairs of month and day that no year has. February 29 is checked apart. */
type NonexistentDay = '02-30' | `${'02' | '04' | '06' | '09' | '11'}-31`;

/** Whether a year is a leap year. It is given as two pairs of digits: `IsLeapYear<'19', '00'>` is `false`. */
type IsLeapYear<TCentury, TYear> = (TYear extends '00' ? TCentury : TYear) extends MultipleOf4 ? true : false;

/** Whether the text is a real date written `YYYY-MM-DD`, from the year 0001 on. */
type IsDate<TText> =
  TText extends `${infer TFirst}${infer TSecond}${infer TYear}-${infer TMonth extends Month}-${infer TDay extends Day}`
    ? [TFirst, TSecond, TYear] extends [Digit, Digit, TwoDigits]
      ? TText extends `0000-${string}` | `${string}-${NonexistentDay}`
        ? false
        : `${TMonth}-${TDay}` extends '02-29'
          ? IsLeapYear<`${TFirst}${TSecond}`, TYear>
          : true
      : false
    : false;

/** Whether the text is a time written `HH:mm:ss.SSS`. `24:00:00.000`, the end of the day, counts. */
type IsTime<TText> = TText extends `${infer THour}:${infer TMinute}:${infer TSecond}.${infer TTenth}${infer TRest}`
  ? [THour, TMinute, TSecond, TTenth, TRest] extends
      [Hour, Below60, Below60, Digit, TwoDigits] | ['24', '00', '00', '0', '00']
    ? true
    : false
  : false;

type IsDateTime<TText> = TText extends `${infer TDate}T${infer TTime}`
  ? [IsDate<TDate>, IsTime<TTime>] extends [true, true]
    ? true
    : false
  : false;

/** For each ISO type: whether `TText` is valid, and the words that describe a valid value in an error. */
interface ChecksByType<TText> {
  ISOCalendarDate: [IsDate<TText>, typeof dateWording];
  ISOTime: [IsTime<TText>, typeof timeWording];
  ISOCalendarDateTime: [IsDateTime<TText>, typeof dateTimeWording];
}

/**
 * An error sentence for each literal in `TText` that is not valid, or `never` if there is none. Text that is not a
 * literal, such as `string` or a template with a `string` in it, is left to the run-time check. It is recognised by
 * `{} extends Record<TText, true>`, since only a literal key makes a required property.
 */
type ErrorSentences<TText extends string, TType extends keyof ChecksByType<TText>> = TText extends unknown
  ? // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an object with no keys
    {} extends Record<TText, true>
    ? never
    : ChecksByType<TText>[TType] extends [false, infer TWording extends string]
      ? `'${TText}' is not ${TWording}.`
      : never
  : never;

/**
 * The type of a parameter that accepts any `string`, but accepts a literal only if it is a valid value of the ISO type.
 * The first member is always `never`, and is there for `TText` to be inferred from. `EitherBranch` lets this compile:
 * `<TText extends string>(text: TText) => toISOTime(text)`.
 */
export type CheckedISO<TText extends string, TType extends 'ISOCalendarDate' | 'ISOTime' | 'ISOCalendarDateTime'> =
  | (TText extends unknown ? never : TText)
  | EitherBranch<[ErrorSentences<TText, TType>] extends [never] ? [string] : [Mistake<ErrorSentences<TText, TType>>]>;
