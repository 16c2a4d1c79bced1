// Converts between ISO text and MultiValue's day numbers and milliseconds. It uses no `Date`, so no time zone can
// affect it. For speed, text is read and built by character code: 48 is `0`, 45 is `-`, 46 is `.` and 58 is `:`.

/** Matches a date that exists, in the years 0001 to 9999. The validator and JSON Schema both use this pattern. */
export const datePattern =
  '(?!0000)(?:\\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)' +
  '|(?:\\d\\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)-02-29)';
export const timePattern = '(?:(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d\\.\\d{3}|24:00:00\\.000)';

export const msPerDay = 86_400_000;
/** The day number of 0001-01-01. Day 0 is 1967-12-31. */
const firstDay = -718_430;
/** The day number of 9999-12-31. */
const lastDay = 2_933_628;

/** The day number of 0000-03-01. The arithmetic here starts each year in March, which puts the leap day last. */
const firstMarch = firstDay - 306;

/** Counts the days from 0000-03-01 to the first of March of `year`. */
const daysBeforeYear = (year: number): number => year * 365 + (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
/** Returns the character code of one digit of `value`: with a `unit` of 100, the hundreds digit. */
const digitCode = (value: number, unit: number): number => 48 + (((value / unit) | 0) % 10);
/** Reads the two digits at `index` as a number. */
const twoDigitsAt = (text: string, index: number): number =>
  text.charCodeAt(index) * 10 + text.charCodeAt(index + 1) - 48 * 11;

/** Returns the ISO date of a day number, or `undefined` unless that is a whole number in the years 0001 to 9999. */
export function dayToIso(day: number): string | undefined {
  if (!(day >= firstDay && day <= lastDay && Number.isInteger(day))) return undefined;
  const days = day - firstMarch;
  let year = ((days + 2) / 365.2425) | 0;
  if (daysBeforeYear(year) > days) year--;
  const dayOfYear = days - daysBeforeYear(year);
  // From March on, the lengths of the months repeat every 5 months, which have 153 days.
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const date = dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  const month = sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9;
  if (month < 3) year++;
  // prettier-ignore
  return String.fromCharCode(
    digitCode(year, 1000), digitCode(year, 100), digitCode(year, 10), digitCode(year, 1), 45,
    digitCode(month, 10), digitCode(month, 1), 45, digitCode(date, 10), digitCode(date, 1),
  );
}

/** The day number of the ISO date at the start of `text`. */
export function isoToDay(text: string): number {
  const month = twoDigitsAt(text, 5);
  const year = twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2) - (month < 3 ? 1 : 0);
  return firstMarch + daysBeforeYear(year) + (((153 * ((month + 9) % 12) + 2) / 5) | 0) + twoDigitsAt(text, 8) - 1;
}

/** Returns the ISO time for milliseconds since midnight, or `undefined` unless they are whole and at most 24 hours. */
export function msToIsoTime(ms: number): string | undefined {
  if (!(ms >= 0 && ms <= msPerDay && Number.isInteger(ms))) return undefined;
  const hours = (ms / 3_600_000) | 0;
  const minutes = ((ms / 60_000) | 0) % 60;
  const seconds = ((ms / 1000) | 0) % 60;
  // prettier-ignore
  return String.fromCharCode(
    digitCode(hours, 10), digitCode(hours, 1), 58, digitCode(minutes, 10), digitCode(minutes, 1), 58,
    digitCode(seconds, 10), digitCode(seconds, 1), 46, digitCode(ms, 100), digitCode(ms, 10), digitCode(ms, 1),
  );
}

/**
 * Returns the time since midnight of the ISO time that ends `text`, rounded down: in milliseconds if `unit` is 1, and
 * in seconds if it is 1000.
 */
export function isoToUnitsSinceMidnight(text: string, unit: number): number {
  const at = text.length - 12;
  const seconds = (twoDigitsAt(text, at) * 60 + twoDigitsAt(text, at + 3)) * 60 + twoDigitsAt(text, at + 6);
  return Math.floor((seconds * 1000 + twoDigitsAt(text, at + 9) * 10 + text.charCodeAt(at + 11) - 48) / unit);
}
