import {
  toISOCalendarDate,
  toISOCalendarDateTime,
  toISOTime,
  type ISOCalendarDate,
  type ISOCalendarDateTime,
  type ISOTime,
} from 'mvschema';
import type { Assert } from 'mvschema/testing';

// Each gives its type. runtime-tests/editor/calendar.test.ts tries whole centuries.
export const made = [
  toISOCalendarDate('2000-02-29'),
  toISOTime('24:00:00.000'),
  toISOCalendarDateTime('0001-01-01T23:59:59.999'),
] as const;
true satisfies Assert<typeof made, readonly [ISOCalendarDate, ISOTime, ISOCalendarDateTime]>;

// What is not a literal is checked when it runs.
declare const text: string;
toISOCalendarDate(text);
toISOCalendarDate(made[0]);
toISOTime(`${text}:00.000`);
export const all: ISOCalendarDate[] = [text].map(toISOCalendarDate);
export const generic = <TText extends string>(given: TText): [TText, ISOTime] => [given, toISOTime(given)];

// @ts-expect-error -- 1900 was no leap year
toISOCalendarDate('1900-02-29');
// @ts-expect-error -- one of the two is wrong
toISOCalendarDate(text === '' ? '2022-05-20' : '2022-5-20');
// @ts-expect-error -- past the end of the day
toISOTime('24:00:00.001');
// @ts-expect-error -- it has a zone
toISOCalendarDateTime('2022-05-20T12:00:00.000Z');
// @ts-expect-error -- not text
toISOCalendarDate(new Date());
