import { expect, test } from 'vitest';
import { toISOCalendarDate, toISOCalendarDateTime, toISOTime } from '../../src/index.js';
import { errorsIn } from '../support/editor.js';
import { refusal } from '../support/records.js';

const two = (number: number): string => String(number).padStart(2, '0');
const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, index) => from + index);

const years = [0, 1, 4, 100, 400, ...range(1796, 2104), 9996, 9999].map((year) => String(year).padStart(4, '0'));
const dates = [
  ...years.flatMap((year) =>
    range(1, 12).flatMap((month) =>
      range(month === 2 ? 28 : 30, month === 2 ? 30 : 31).map((day) => `${year}-${two(month)}-${day}`),
    ),
  ),
  ...range(0, 13).flatMap((month) => [0, 1, 29, 31, 32].map((day) => `2022-${two(month)}-${two(day)}`)),
  ...[
    '',
    '2022-5-1',
    '20-05-2022',
    '22-05-01',
    '12022-05-01',
    '-022-05-01',
    '2022-05-01 ',
    ' 2022-05-01',
    '2e22-05-01',
    '2022/05/01',
    '2022-05-01-01',
  ],
];
const times = [
  ...range(0, 25).flatMap((hour) =>
    ['00:00.000', '59:59.999', '60:00.000', '00:60.000'].map((rest) => `${two(hour)}:${rest}`),
  ),
  ...[
    '12:00',
    '12:00:00',
    '12:00:00.0',
    '12:00:00.00',
    '12:00:00.0000',
    '1:00:00.000',
    '12:00:00.00a',
    '12:00:00.000Z',
    '24:00:00.001',
  ],
];
const stamps = ['2024-02-29', '2023-02-29', ''].flatMap((date) =>
  ['T24:00:00.000', 'T12:00:00.000Z', ' 12:00:00.000', 'T12:60:00.000', ''].map((time) => date + time),
);

test.each([
  [toISOCalendarDate.name, toISOCalendarDate, dates],
  [toISOTime.name, toISOTime, times],
  [toISOCalendarDateTime.name, toISOCalendarDateTime, stamps],
])('the compiler refuses the literals that %s throws for', (name, convert: (text: string) => string, texts) => {
  const thrown = texts.filter(
    (text) =>
      refusal(() => {
        expect(convert(text)).toBe(text);
      }).length > 0,
  );
  const refused = errorsIn(texts.map((text) => `mv.${name}('${text}');`).join('\n')).map(({ at }) => at.slice(1, -1));
  expect([refused, thrown.length > 0, thrown.length < texts.length]).toEqual([thrown, true, true]);
});
