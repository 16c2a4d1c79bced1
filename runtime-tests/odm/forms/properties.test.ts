import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coerce } from '../../../src/forms.js';
import { picker, runs, schemas } from '../../support/arbitraries.js';
import { outcome } from '../../support/forms.js';
import { loose } from '../../support/records.js';

type Entries = [name: string, text: string][];

const leavesOf = (value: unknown): unknown[] =>
  typeof value === 'object' && value !== null ? Object.values(value).flatMap(leavesOf) : [value];

/** Whether an array has an item in which nothing is entered, which a form takes for a spare one. */
function hasSpareItem(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const isSpare = (item: unknown): boolean => leavesOf(item).every((leaf) => leaf === null || leaf === false);
  return (Array.isArray(value) && value.some(isSpare)) || Object.values(value).some(hasSpareItem);
}

/** What a browser sends for inputs that show `value`. Rows that hold more than checkboxes get indexes with gaps. */
function send(value: unknown, name: string, brackets: boolean): Entries {
  if (value === true || value === false) return value ? [[name, 'on']] : [[name, 'false']];
  if (typeof value === 'number') return [[name, brackets ? value.toExponential() : String(value)]];
  if (typeof value === 'string')
    return [[name, value.replace(/(?:(?<=:\d\d):00)?\.000$/, '').replaceAll('\n', '\r\n')]];
  if (value === null) return [[name, '']];
  const hasGaps = Array.isArray(value) && leavesOf(value).some((leaf) => typeof leaf !== 'boolean');
  return Object.entries(value as object).flatMap(([key, part]) => {
    const step = hasGaps ? Number(key) * 7 + 3 : key;
    return send(part, name === '' ? key : brackets ? `${name}[${step}]` : `${name}.${step}`, brackets);
  });
}

test('a form that shows a value gives that value back, in any order and either spelling', () => {
  fc.assert(
    fc.property(schemas(), picker, fc.boolean(), ({ schema, value }, pick, brackets) => {
      const given = pick(value);
      fc.pre(!hasSpareItem(given));
      const entries = send(given, '', brackets);
      const shuffled = pick(fc.shuffledSubarray(entries, { minLength: entries.length }));
      for (const form of [new URLSearchParams(shuffled), Object.fromEntries(shuffled), given])
        expect(outcome(coerce(schema), form)).toEqual(given);
    }),
    runs(300),
  );
});

test('one bad input gives one issue, which has its name', () => {
  fc.assert(
    fc.property(schemas(), picker, ({ schema, value }, pick) => {
      const given = pick(value);
      const entries = send(given, '', false);
      fc.pre(entries.length > 0 && !hasSpareItem(given));
      const [name] = pick(fc.constantFrom(...entries));
      const { issues } = coerce(schema).validate({ ...Object.fromEntries(entries), [name]: new File([], 'x') });
      expect(issues?.map(({ path }) => path.join('.'))).toEqual([name]);
      expect(issues?.[0]?.message).toContain(`'${name}'`);
    }),
    runs(200),
  );
});

test('whatever is sent, the result is issues or a valid value no larger than the form', () => {
  const steps = ['.0', '.1', '[2]', '.4294967294', '[]', '.a', '.b', '[c]', '.list', '.rows', '.__proto__', '.', '['];
  const name = fc
    .tuple(
      fc.constantFrom('f0', 'f1', '__proto__', 'constructor'),
      fc.array(fc.constantFrom(...steps), { maxLength: 4 }),
    )
    .map(([first, rest]) => first + rest.join(''));
  const text = fc.constantFrom('', '', '7', 'a', 'on', '1e3', '12:30', '2022-05-20');
  const entries = fc.array(fc.tuple(name, fc.oneof(text, text, fc.anything())), { maxLength: 5 });
  const before = Object.getOwnPropertyNames(Object.prototype);
  fc.assert(
    fc.property(schemas({ required: false }), entries, ({ schema }, sent) => {
      for (const [form, own] of [
        [coerce(schema), schema],
        [coerce(schema.partial()), schema.partial()],
      ] as const) {
        const result = form.validate(Object.fromEntries(sent));
        if (!result.success) expect(result.issues).not.toEqual([]);
        else {
          expect(own.validate(result.value)).toEqual(result);
          expect(leavesOf(result.value).length).toBeLessThanOrEqual(schema.fields.length * (1 + leavesOf(sent).length));
        }
      }
    }),
    runs(500),
  );
  expect(Object.getOwnPropertyNames(Object.prototype)).toEqual(before);
});

test('a whole number keeps every digit, or is refused', () => {
  const form = coerce(loose({ a: { type: 'number', path: 1 } }));
  fc.assert(
    fc.property(fc.bigInt(-(2n ** 54n), 2n ** 54n), (a) => {
      const fits = Number.isSafeInteger(Number(a));
      expect(outcome(form, `a=${a}`)).toEqual(fits ? { a: Number(a) } : ['out_of_range a']);
    }),
    runs(300),
  );
});
