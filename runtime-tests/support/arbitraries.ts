import fc from 'fast-check';
import type { Schema } from '../../src/index.js';
import { loose, mv, nonceCipher } from './records.js';

/** Property tests are seeded and quick. `npm run fuzz` sets these for a long run on other seeds. */
export const runs = (count: number): { seed: number; numRuns: number } => ({
  seed: Number(process.env.FUZZ_SEED ?? 1967),
  numRuns: count * Number(process.env.FUZZ_SCALE ?? 1),
});

/** Draws values that depend on others. Unlike `fc.gen`, it does not keep every arbitrary that it is given. */
export const picker = fc.nat().map((seed) => {
  let draws = 0;
  return <T>(arbitrary: fc.Arbitrary<T>): T => fc.sample(arbitrary, { seed: seed + draws++, numRuns: 1 })[0] as T;
});

type Value = fc.Arbitrary<unknown>;

const iso = fc
  .date({ min: new Date('0001-01-01T00:00:00Z'), max: new Date('9999-12-31T23:59:59Z'), noInvalidDate: true })
  .map((date) => date.toISOString());
const word = fc.string({
  unit: fc.constantFrom('a', 'b', '0', '7', ' ', 'é', '\n', '€', '😀'),
  minLength: 1,
  maxLength: 4,
});

const kinds: [options: object, value: Value][] = [
  [{ type: 'string' }, word],
  [{ type: 'string', encrypted: true }, word],
  [{ type: 'string', enum: ['a', 'b', '7'] }, fc.constantFrom('a', 'b', '7')],
  [{ type: 'number' }, fc.maxSafeInteger()],
  [{ type: 'number', dbDecimals: 2 }, fc.integer().map((cents) => cents / 100)],
  [
    { type: 'number', dbFormat: 'decimal' },
    fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((value) => value + 0),
  ],
  [{ type: 'number', dbFormat: 'decimal', dbDecimals: 2 }, fc.integer().map((cents) => cents / 100)],
  [{ type: 'boolean' }, fc.boolean()],
  [{ type: 'boolean', dbValues: { true: 'Y', false: 'N' } }, fc.boolean()],
  [{ type: 'ISOCalendarDate' }, iso.map((stamp) => stamp.slice(0, 10))],
  [{ type: 'ISOCalendarDate', dbFormat: 'YYYYMMDD' }, iso.map((stamp) => stamp.slice(0, 10))],
  [{ type: 'ISOTime' }, iso.map((stamp) => `${stamp.slice(11, 19)}.000`)],
  [{ type: 'ISOTime', dbFormat: 'ms' }, iso.map((stamp) => stamp.slice(11, 23))],
  [{ type: 'ISOCalendarDateTime' }, iso.map((stamp) => stamp.slice(0, 23))],
  [{ type: 'ISOCalendarDateTime', dbFormat: 's' }, iso.map((stamp) => `${stamp.slice(0, 19)}.000`)],
  [{ type: 'ISOCalendarDateTime', dbFormat: 'unixS' }, iso.map((stamp) => `${stamp.slice(0, 19)}.000`)],
  [{ type: 'ISOCalendarDateTime', dbFormat: 'unixMs' }, iso.map((stamp) => stamp.slice(0, 23))],
];

/** Each shape, where a string is a scalar with that suffix to its attribute number. */
type Shape = string | [Shape] | { [key: string]: Shape };
const shapes: Shape[] = [
  '',
  '.2',
  '.2.3',
  [''],
  ['.2'],
  [['']],
  { a: '', b: { c: '.1' } },
  [{ a: '', b: '' }],
  [{ a: '.2', b: '' }],
  [{ a: '', o: { b: '' }, list: [''] }],
  [{ a: '', rows: [{ b: '', c: '' }] }],
];

export interface Generated {
  definition: Record<string, unknown>;
  schema: Schema;
  /** Valid values that are stored without loss. */
  value: Value;
  /** Valid values that aren't `null`, by dotted path. */
  cells: Map<string, Value>;
  toString(): string;
}

/** A lone item with nothing in it takes no text, so it reads back as no item. */
const isBlank = (value: unknown): boolean =>
  value === null ||
  (Array.isArray(value) ? value.length === 0 : typeof value === 'object' && Object.values(value).every(isBlank));

/** Schemas of every shape and stored format. With `overlap`, attributes are reused. */
export function schemas({ overlap = false, required = true } = {}): fc.Arbitrary<Generated> {
  const choices = fc.array(fc.nat(999), { minLength: 24, maxLength: 24 });
  return fc
    .tuple(fc.array(fc.constantFrom(...shapes), { minLength: 1, maxLength: 4 }), choices)
    .map(([picked, numbers]) => {
      const cells = new Map<string, Value>();
      let used = 0;
      let attribute = 0;
      const choose = (count: number): number => (numbers[used++ % numbers.length] ?? 0) % count;

      function build(shape: Shape, name: string): [definition: unknown, value: Value] {
        if (Array.isArray(shape)) {
          const [definition, item] = build(shape[0], name);
          return [
            [definition],
            fc.array(item, { maxLength: 4 }).map((items) => (items.length === 1 && isBlank(items[0]) ? [] : items)),
          ];
        }
        if (typeof shape === 'object') {
          const children = Object.entries(shape).map(
            ([key, child]) => [key, build(child, name === '' ? key : `${name}.${key}`)] as const,
          );
          const side = <T>(pick: (built: [unknown, Value]) => T): Record<string, T> =>
            Object.fromEntries(children.map(([key, built]) => [key, pick(built)]));
          return [
            side((built) => built[0]),
            fc.record(
              side((built) => built[1]),
              { noNullPrototype: true },
            ),
          ];
        }
        const [options, value] = kinds[choose(kinds.length)] as [{ type: string }, Value];
        attribute = overlap ? 1 + choose(4) : attribute + 1 + Number(choose(5) === 0);
        const isRequired = required && choose(6) === 0;
        cells.set(name, value);
        return [
          { ...options, path: `${attribute}${shape}`, required: isRequired },
          isRequired || options.type === 'boolean' ? value : fc.option(value),
        ];
      }

      const [definition, value] = build(Object.fromEntries(picked.map((shape, index) => [`f${index}`, shape])), '');
      return {
        definition: definition as Generated['definition'],
        schema: loose(definition, nonceCipher()),
        value,
        cells,
        toString: () => JSON.stringify(definition),
      };
    });
}

export const storedText = fc.constantFrom(
  '',
  '',
  'a',
  'b',
  '7',
  '007',
  ' 26 ',
  '0',
  '1',
  'Y',
  'n',
  '?',
  '-5.50',
  '19864',
  '19864.43200',
  '20240229',
  '1:6100',
  '1e3',
  '\xff',
  '\xc3\xa9',
  '\x80',
);

/** Records of text and marks, mostly dirty. */
export const records = fc
  .array(fc.oneof(storedText, storedText, fc.constantFrom('^', '^', ']', ']', '|')), { maxLength: 60, size: 'max' })
  .map((parts) => mv(parts.join('')));
