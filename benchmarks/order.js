// The benchmark's order record, and the baselines: what a careful programmer would write by hand for this one file.
import { type } from 'arktype';
import { Schema } from 'mvschema';
import * as v from 'valibot';
import * as z from 'zod';

export const definition = {
  customer: { type: 'string', path: 1, required: true, match: /^\d+$/ },
  status: { type: 'string', path: 2, enum: ['O', 'S', 'C'] },
  ordered: { type: 'ISOCalendarDate', path: 3, required: true },
  time: { type: 'ISOTime', path: 4 },
  paid: { type: 'boolean', path: 5 },
  total: { type: 'number', path: 6, dbDecimals: 2 },
  ship: { street: { type: 'string', path: 7 }, city: { type: 'string', path: 8 }, zip: { type: 'string', path: 9 } },
  notes: [{ type: 'string', path: 10 }],
  lines: [
    {
      sku: { type: 'string', path: 11, required: true },
      quantity: { type: 'number', path: 12 },
      price: { type: 'number', path: 13, dbDecimals: 2 },
      due: { type: 'ISOCalendarDate', path: 14 },
    },
  ],
};

export const order = new Schema(definition);

export function makeOrder(rows, seed = 0) {
  return {
    customer: String(10_000 + seed),
    status: 'O',
    ordered: '2022-05-20',
    time: '12:34:56.000',
    paid: true,
    total: (123_456 + seed) / 100,
    ship: { street: `${seed + 1} Harbour Road`, city: 'Bergen', zip: '5003' },
    notes: ['Leave at the door', 'Fragile'],
    lines: Array.from({ length: rows }, (_, row) => ({
      sku: `SKU-${seed}-${row}`,
      quantity: 1 + (row % 9),
      price: (1999 + row * 7 + seed) / 100,
      due: `2022-06-${10 + (row % 20)}`,
    })),
  };
}

const AM = '\xfe';
const VM = '\xfd';
const epoch = Date.UTC(1967, 11, 31);

// The decoder gets the techniques that `decode` uses, so that the ratio shows what a schema and its checks cost:
// numbers, dates and times go by character code, with no `Date`, and text is split with `indexOf`.

/** The day number of 0000-03-01. Starting each year in March puts the leap day last. */
const firstMarch = -718_736;
const daysBeforeYear = (year) => year * 365 + (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
/** The character code of one digit of `value`: with a `unit` of 100, the hundreds digit. */
const digitCode = (value, unit) => 48 + (((value / unit) | 0) % 10);
const dash = 45;
const point = 46;
const zero = 48;
const colon = 58;

/** Like `Number`, but quicker for text that has only digits. */
function toNumber(text) {
  let number = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - zero;
    if (digit < 0 || digit > 9) return Number(text);
    number = number * 10 + digit;
  }
  return number;
}

function readDate(text) {
  if (!text) return null;
  const days = toNumber(text) - firstMarch;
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
    digitCode(year, 1000), digitCode(year, 100), digitCode(year, 10), digitCode(year, 1), dash,
    digitCode(month, 10), digitCode(month, 1), dash, digitCode(date, 10), digitCode(date, 1),
  );
}

function readTime(text) {
  if (!text) return null;
  const sinceMidnight = toNumber(text);
  const hours = (sinceMidnight / 3600) | 0;
  const minutes = ((sinceMidnight / 60) | 0) % 60;
  const seconds = sinceMidnight % 60;
  // prettier-ignore
  return String.fromCharCode(
    digitCode(hours, 10), digitCode(hours, 1), colon, digitCode(minutes, 10), digitCode(minutes, 1), colon,
    digitCode(seconds, 10), digitCode(seconds, 1), point, zero, zero, zero,
  );
}

const readNumber = (text, scale) => (text ? toNumber(text) / scale : null);

/** Like `text.split(mark)`, but quicker for short text, and with no parts for an empty one. */
function split(text, mark) {
  const parts = [];
  if (!text) return parts;
  let start = 0;
  for (let end = text.indexOf(mark); end >= 0; end = text.indexOf(mark, start)) {
    parts.push(text.slice(start, end));
    start = end + 1;
  }
  parts.push(text.slice(start));
  return parts;
}

const values = (text) => split(text, VM);

export function handDecode(record) {
  const cells = split(record, AM);
  const skus = values(cells[10]);
  const quantities = values(cells[11]);
  const prices = values(cells[12]);
  const dues = values(cells[13]);
  const rowCount = Math.max(skus.length, quantities.length, prices.length, dues.length);
  const lines = [];
  for (let row = 0; row < rowCount; row++) {
    lines.push({
      sku: skus[row] || null,
      quantity: readNumber(quantities[row], 1),
      price: readNumber(prices[row], 100),
      due: readDate(dues[row]),
    });
  }
  return {
    customer: cells[0] || null,
    status: cells[1] || null,
    ordered: readDate(cells[2]),
    time: readTime(cells[3]),
    paid: cells[4] === '1',
    total: readNumber(cells[5], 100),
    ship: { street: cells[6] || null, city: cells[7] || null, zip: cells[8] || null },
    notes: values(cells[9]).map((note) => note || null),
    lines,
  };
}

const writeDate = (iso) =>
  iso === null ? '' : (Date.UTC(+iso.slice(0, 4), iso.slice(5, 7) - 1, +iso.slice(8)) - epoch) / 86_400_000;
const writeTime = (iso) => (iso === null ? '' : iso.slice(0, 2) * 3600 + iso.slice(3, 5) * 60 + +iso.slice(6, 8));
const writeNumber = (number, scale) => (number === null ? '' : Math.round(number * scale));

export function handEncode({ customer, status, ordered, time, paid, total, ship, notes, lines }) {
  return [
    customer,
    status,
    writeDate(ordered),
    writeTime(time),
    paid ? '1' : '0',
    writeNumber(total, 100),
    ship.street,
    ship.city,
    ship.zip,
    notes.join(VM),
    lines.map((line) => line.sku).join(VM),
    lines.map((line) => writeNumber(line.quantity, 1)).join(VM),
    lines.map((line) => writeNumber(line.price, 100)).join(VM),
    lines.map((line) => writeDate(line.due)).join(VM),
  ].join(AM);
}

// The same rules in each library: no marks in text, real dates and times, numbers that can be stored, gaps filled in.
const noMarks = /^[^\xfc-\xff]*$/;
const { properties } = order['~standard'].jsonSchema.input({ target: 'draft-07' });
const realDate = new RegExp(properties.ordered.pattern.replace('^', '^(?!0000)'));
const realTime = new RegExp(properties.time.pattern);
const maxCount = Number.MAX_SAFE_INTEGER;
const maxMoney = Number.MAX_SAFE_INTEGER / 100;

function valibotSchema() {
  const maybe = (schema) => v.nullish(schema, null);
  const matching = (pattern) => v.pipe(v.string(), v.regex(pattern));
  const number = (most) =>
    v.pipe(
      v.number(),
      v.check((value) => Math.abs(value) <= most),
    );
  const text = maybe(matching(noMarks));
  const line = v.object({
    sku: matching(/^[^\xfc-\xff]+$/),
    quantity: maybe(number(maxCount)),
    price: maybe(number(maxMoney)),
    due: maybe(matching(realDate)),
  });
  return v.object({
    customer: matching(/^\d+$/),
    status: maybe(v.picklist(['O', 'S', 'C'])),
    ordered: matching(realDate),
    time: maybe(matching(realTime)),
    paid: maybe(v.boolean()),
    total: maybe(number(maxMoney)),
    ship: v.optional(v.object({ street: text, city: text, zip: text }), {}),
    notes: v.optional(v.array(text), []),
    lines: v.optional(v.array(line), []),
  });
}

function zodSchema() {
  const maybe = (schema) => schema.nullable().default(null);
  const matching = (pattern) => z.string().regex(pattern);
  const number = (most) => maybe(z.number().min(-most).max(most));
  const text = maybe(matching(noMarks));
  return z.object({
    customer: matching(/^\d+$/),
    status: maybe(z.enum(['O', 'S', 'C'])),
    ordered: matching(realDate),
    time: maybe(matching(realTime)),
    paid: maybe(z.boolean()),
    total: number(maxMoney),
    ship: z.object({ street: text, city: text, zip: text }).prefault({}),
    notes: z.array(text).default([]),
    lines: z
      .array(
        z.object({
          sku: matching(/^[^\xfc-\xff]+$/),
          quantity: number(maxCount),
          price: number(maxMoney),
          due: maybe(matching(realDate)),
        }),
      )
      .default([]),
  });
}

// arktype checks in place and makes no copy, which is how it is normally used.
function arktypeSchema() {
  const maybe = (definition) => type(definition).or('null');
  const number = (most) => maybe(type.number.atLeast(-most).atMost(most));
  const text = maybe(noMarks);
  return type({
    customer: /^\d+$/,
    'status?': "'O' | 'S' | 'C' | null",
    ordered: realDate,
    'time?': maybe(realTime),
    'paid?': 'boolean | null',
    'total?': number(maxMoney),
    'ship?': { 'street?': text, 'city?': text, 'zip?': text },
    'notes?': text.array(),
    'lines?': type({
      sku: /^[^\xfc-\xff]+$/,
      'quantity?': number(maxCount),
      'price?': number(maxMoney),
      'due?': maybe(realDate),
    }).array(),
  });
}

export const peers = { valibot: valibotSchema(), zod: zodSchema(), arktype: arktypeSchema() };
