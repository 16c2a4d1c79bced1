import { describe, expect, test } from 'vitest';
import { isISOCalendarDate, isISOCalendarDateTime, isISOTime } from '../../../src/index.js';
import { dayToIso, isoToDay } from '../../../src/definition/scalars/calendar.js';
import { brief, loose, mv, refusal } from '../../support/records.js';

const integer = { type: 'number' };
const money = { type: 'number', dbDecimals: 2 };
const decimal = { type: 'number', dbFormat: 'decimal' };
const flag = { type: 'boolean' };
const yesNo = { type: 'boolean', dbValues: { true: 'Y', false: 'N' } };
const date = { type: 'ISOCalendarDate' };
const compact = { type: 'ISOCalendarDate', dbFormat: 'YYYYMMDD' };
const time = { type: 'ISOTime' };
const timeMs = { type: 'ISOTime', dbFormat: 'ms' };
const stamp = { type: 'ISOCalendarDateTime' };
const stampS = { type: 'ISOCalendarDateTime', dbFormat: 's' };
const unix = { type: 'ISOCalendarDateTime', dbFormat: 'unixMs' };

const schemaOf = (options: object) => loose({ x: { ...options, path: 1 } });

describe.each<[object, string, unknown]>([
  [{ type: 'string' }, ' a\n', ' a\n'],
  [{ type: 'string' }, '', null],
  [{ type: 'string', enum: ['', 'H'], match: /H/, required: true }, '', ''],
  [integer, '-42', -42],
  [integer, '9007199254740991', Number.MAX_SAFE_INTEGER],
  [money, '12345', 123.45],
  [money, '-5', -0.05],
  [decimal, '0.00000025', 2.5e-7],
  [decimal, '-1025.5', -1025.5],
  [flag, '1', true],
  [flag, '0', false],
  [yesNo, 'Y', true],
  [yesNo, 'N', false],
  [{ type: 'boolean', dbValues: { true: 'X', false: '' } }, '', false],
  [{ type: 'boolean', dbValues: { true: '0', false: '1' } }, '0', true],
  [date, '0', '1967-12-31'],
  [date, '-718430', '0001-01-01'],
  [date, '2933628', '9999-12-31'],
  [compact, '20000229', '2000-02-29'],
  [time, '0', '00:00:00.000'],
  [time, '86400', '24:00:00.000'],
  [timeMs, '45296789', '12:34:56.789'],
  [stamp, '19864.00000123', '2022-05-20T00:00:00.123'],
  [stampS, '-1.00060', '1967-12-30T00:01:00.000'],
  [stampS, '1.86400', '1968-01-01T24:00:00.000'],
  [unix, '0', '1970-01-01T00:00:00.000'],
  [unix, '-1', '1969-12-31T23:59:59.999'],
])('%j stores "%s" for %j', (options, stored, x) => {
  test('in both directions', () => {
    expect([schemaOf(options).decode(stored).x, schemaOf(options).encode({ x })]).toEqual([x, stored]);
  });
});

test.each<[object, string, unknown]>([
  [integer, ' +007 ', 7],
  [integer, '-0', 0],
  [integer, '.5', 0.5],
  [integer, '5.', 5],
  [integer, '  ', null],
  [money, '1234.5', 12.345],
  [integer, '1.2500000000000000000000', 1.25],
  [flag, '', false],
  [flag, ' ', false],
  [flag, '0.0', false],
  [flag, '-2', true],
  [yesNo, ' y ', true],
  [yesNo, '1', true],
  [date, ' 19864 ', '2022-05-20'],
  [date, ' ', null],
  [time, '0.5', '00:00:00.500'],
  [time, '1.001', '00:00:01.001'],
  [stamp, '19864.0', '2022-05-20T00:00:00.000'],
  [stamp, '19864.', '2022-05-20T00:00:00.000'],
])('%j reads "%s" as %j', (options, stored, x) => {
  expect(schemaOf(options).decode(stored).x).toBe(x);
});

test.each<[object, string]>([
  ...[
    '1e3',
    '1,000',
    '0b1',
    'Infinity',
    '-',
    '.',
    '1 2',
    '9007199254740993',
    '10000000000000000000',
    '0.12345678901234567891',
    `0.${'0'.repeat(350)}1`,
    '9'.repeat(399),
  ].map((stored): [object, string] => [integer, stored]),
  [flag, 'Y'],
  [yesNo, 'yes'],
  [date, '19864.5'],
  [date, '-718431'],
  [date, '2933629'],
  [compact, '20230229'],
  [compact, '00000101'],
  [compact, '2024011'],
  [time, '86401'],
  [time, '-1'],
  [time, '1.0005'],
  [timeMs, '1.5'],
  [time, '12:00'],
  [stamp, '19864.43200'],
  [stampS, '19864.43200000'],
  [stampS, '1.99999'],
  [unix, '253402300800000'],
  [unix, '1.5'],
  [{ type: 'string' }, 'a\xffb'],
  [{ ...integer, required: true }, 'x'],
])('%j does not guess at "%s"', (options, stored) => {
  const { value, issues } = schemaOf(options).safeDecode(mv(stored));
  expect([value.x, brief(issues)]).toEqual([null, ['unreadable x']]);
});

test.each<[object, unknown, string]>([
  [money, 2.675, '268'],
  [money, -2.675, '-268'],
  [money, 0.1 + 0.2, '30'],
  [integer, -0.4, '0'],
  [integer, -0, '0'],
  [decimal, -0, '0'],
  [money, 1e-30, '0'],
  [integer, 0.5, '1'],
  [time, '12:00:00.999', '43200'],
  [stampS, '2022-05-20T00:00:01.999', '19864.00001'],
  [flag, null, '0'],
  [yesNo, null, 'N'],
  [unix, '1970-01-01T24:00:00.000', '86400000'],
])('%j writes %j as "%s"', (options, x, stored) => {
  expect(schemaOf(options).encode({ x })).toBe(stored);
});

test.each<[object, unknown, string]>([
  [integer, '5', 'invalid_type'],
  [integer, NaN, 'invalid_type'],
  [integer, Infinity, 'invalid_type'],
  [integer, 2 ** 53, 'out_of_range'],
  [money, -1e14, 'out_of_range'],
  [decimal, 1e21, 'out_of_range'],
  [flag, 0, 'invalid_type'],
  [date, '1900-02-29', 'invalid_type'],
  [date, '0000-01-01', 'invalid_type'],
  [date, new Date(0), 'invalid_type'],
  [date, '2022-05-20\n', 'invalid_type'],
  [date, '', 'invalid_type'],
  [{ ...date, required: true }, '', 'required'],
  [time, '24:00:00.001', 'invalid_type'],
  [time, '12:00:00', 'invalid_type'],
  [stamp, '2022-05-20T12:00:00.000Z', 'invalid_type'],
  [unix, '9999-12-31T24:00:00.000', 'out_of_range'],
  [{ type: 'string', enum: ['a'] }, '', 'not_in_enum'],
  [{ type: 'string', match: /^a/y }, 'b', 'no_match'],
  [{ type: 'string', enum: ['', 'H'], required: true }, null, 'required'],
  [{ type: 'string' }, 5, 'invalid_type'],
  [{ type: 'string' }, 'a\xff', 'contains_mark'],
])('%j refuses %j as %s', (options, x, code) => {
  expect(refusal(() => schemaOf(options).encode({ x }))).toEqual([`${code} x`]);
});

test('every day from 0001 to 9999 agrees with Date', () => {
  const wrong: number[] = [];
  const clock = new Date(0);
  for (let day = -718_430; day <= 2_933_628; day++) {
    clock.setTime((day - 732) * 86_400_000);
    const iso = dayToIso(day) ?? '';
    const expected = clock.getUTCFullYear() * 10_000 + (clock.getUTCMonth() + 1) * 100 + clock.getUTCDate();
    if (
      Number(iso.slice(0, 4) + iso.slice(5, 7) + iso.slice(8)) !== expected ||
      isoToDay(iso) !== day ||
      !isISOCalendarDate(iso)
    )
      wrong.push(day);
  }
  expect(wrong).toEqual([]);
});

test('the guards accept only their own form', () => {
  const samples = [
    '2024-02-29',
    '23:59:59.999',
    '2024-02-29T23:59:59.999',
    '2023-04-31',
    '23:60:00.000',
    ['2024-02-29'],
  ];
  expect(
    [isISOCalendarDate, isISOTime, isISOCalendarDateTime].map((guard) => samples.filter((sample) => guard(sample))),
  ).toEqual([[samples[0]], [samples[1]], [samples[2]]]);
});

test('a pattern keeps no state, whatever its flags', () => {
  for (const match of [/^a/g, /a/y])
    expect(loose({ x: [{ type: 'string', path: 1, match }] }).safeDecode(mv('a]a]a')).success).toBe(true);
});

test("dbValues can't bring in a mark of the call's own delimiters", () => {
  const delimiters = { rm: '#', am: '^', vm: ']', svm: '|' };
  expect(
    refusal(() =>
      schemaOf({ type: 'boolean', dbValues: { true: '#', false: '' } }).encode({ x: true }, { delimiters }),
    ),
  ).toEqual(['contains_mark x']);
});
