// Arithmetic between ISO text and MultiValue days and milliseconds. It uses no `Date`, so no time zone.

/** A date that exists, in the years 0001 to 9999. One pattern serves the validator and JSON Schema. */
export const datePattern =
  '(?!0000)(?:\\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)' +
  '|(?:\\d\\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)-02-29)';
export const timePattern = '(?:(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d\\.\\d{3}|24:00:00\\.000)';

export const msPerDay = 86_400_000;
/** The day number of 0001-01-01. Day 0 is 1967-12-31. */
const firstDay = -718_430;
/** The day number of 9999-12-31. */
const lastDay = 2_933_628;

// Years are counted from March, which puts the leap day last. This is 0000-03-01.
const firstMarch = firstDay - 306;

const daysBefore = (year: number): number => year * 365 + (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
const digit = (value: number, unit: number): number => 48 + (((value / unit) | 0) % 10);
const digitsAt = (text: string, index: number): number =>
  text.charCodeAt(index) * 10 + text.charCodeAt(index + 1) - 48 * 11;

/** The ISO date of a day number, if it is whole and in range. */
export function dayToIso(day: number): string | undefined {
  if (!(day >= firstDay && day <= lastDay && Number.isInteger(day))) return undefined;
  const days = day - firstMarch;
  let year = ((days + 2) / 365.2425) | 0;
  if (daysBefore(year) > days) year--;
  const dayOfYear = days - daysBefore(year);
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const date = dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  const month = sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9;
  if (month < 3) year++;
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), 45,
    digit(month, 10), digit(month, 1), 45, digit(date, 10), digit(date, 1),
  );
}

/** The day number of the ISO date at the start of `text`. */
export function isoToDay(text: string): number {
  const month = digitsAt(text, 5);
  const year = digitsAt(text, 0) * 100 + digitsAt(text, 2) - (month < 3 ? 1 : 0);
  return firstMarch + daysBefore(year) + (((153 * ((month + 9) % 12) + 2) / 5) | 0) + digitsAt(text, 8) - 1;
}

/** The ISO time of a count of milliseconds since midnight, if it is whole and within the day. */
export function msToIso(ms: number): string | undefined {
  if (!(ms >= 0 && ms <= msPerDay && Number.isInteger(ms))) return undefined;
  const hours = (ms / 3_600_000) | 0;
  const minutes = ((ms / 60_000) | 0) % 60;
  const seconds = ((ms / 1000) | 0) % 60;
  // prettier-ignore
  return String.fromCharCode(
    digit(hours, 10), digit(hours, 1), 58, digit(minutes, 10), digit(minutes, 1), 58,
    digit(seconds, 10), digit(seconds, 1), 46, digit(ms, 100), digit(ms, 10), digit(ms, 1),
  );
}

/** The whole units of `unit` milliseconds since midnight, for the ISO time at the end of `text`. */
export function isoToUnits(text: string, unit: number): number {
  const at = text.length - 12;
  const seconds = (digitsAt(text, at) * 60 + digitsAt(text, at + 3)) * 60 + digitsAt(text, at + 6);
  return Math.floor((seconds * 1000 + digitsAt(text, at + 9) * 10 + text.charCodeAt(at + 11) - 48) / unit);
}
