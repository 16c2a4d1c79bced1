import { expect, test } from 'vitest';
import { clauseOf, type PartFilter } from '../../support/queries.js';

test.each<[PartFilter, string]>([
  [{ ok: true, late: false }, '(OK = "Y" and LATE = "N")'],
  [{ zip: { $contains: '' } }, ''],
  [{ zip: { $endsWith: '', $ne: 'a' }, qty: { $nin: [] } }, 'ZIP # "a"'],
  [{ $or: [{ zip: [] }, { qty: 1 }] }, 'QTY = "1"'],
  [{ zip: [], qty: 1 }, '(@ID # "" and @ID = "")'],
  [{ price: { $gte: 12.505, $lt: 13.009 } }, '(PRICE > "12.5" and PRICE <= "13")'],
  [{ price: { $gt: -0.001 } }, 'PRICE > "-0.01"'],
  [{ price: [12.504, 1] }, 'PRICE = "1"'],
  [{ raw: [12.505, -0.001] }, '(RAW = "1250.5" or RAW = "-0.1")'],
  [{ at: { $gte: '12:00:00.500' } }, 'AT > "12:00:00"'],
  [{ qty: 1.5 }, `(QTY = "1.5" and QTY like "...'.5'...")`],
])('by default, %j is %s', (filter, expected) => {
  expect(clauseOf(filter)).toBe(expected);
});

test.each<[PartFilter, string]>([
  [{ zip: ['7', 'x'] }, '(<1> = "7" or <1> = "x")'],
  [{ second: { $ne: '+.5' } }, `<10,2> unlike "'+.5'"`],
  [{ ok: [true, null] }, '(<6> between "1" "1" or <6> = "")'],
  [{ price: { $ne: 12.505, $gt: 12.5 } }, '<3> # "1250.5" and <3> > "1250"'],
  [{ at: { $lt: '12:00:00.040' } }, '<4> < "43200.04"'],
  [{ due: { $gte: '2022-05-20' } }, '<7> >= "19864"'],
  [{ amounts: 1.5 }, '<9> between "1.5" "1.5"'],
  [{ sku: { $ne: '7' } }, `SKU unlike "'7'"`],
  [{ late: { $ne: null } }, `LATE # eval "@RECORD[1,0]:''"`],
])('on QM, %j is %s', (filter, expected) => {
  expect(clauseOf(filter, 'qm').replace(/^\(@ID # "" and (.*)\)$/, '$1')).toBe(expected);
});

const comparisons: Record<string, (stored: number, literal: number) => boolean> = {
  '=': (a, b) => a === b,
  '#': (a, b) => a !== b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
};

/** Runs a clause of the form `a`, `a and b` or `a or (b and c)`, as an item that converts its literals with `convert` would. */
function holds(clause: string, stored: number, convert: (literal: number) => number): boolean {
  const outcomes = Array.from(clause.matchAll(/QTY (\S+) "(.*?)"/g), ([, symbol = '', literal = '']) =>
    symbol === 'like'
      ? String(stored).includes(literal.slice(4, -4))
      : comparisons[symbol]?.(stored, convert(Number(literal))),
  );
  const first = outcomes[0] === true;
  const rest = outcomes.slice(1).every(Boolean);
  return clause.includes(' or ') ? first || rest : first && rest;
}

test('a fraction selects the same from an item that rounds it and from one that does not', () => {
  const md0 = (literal: number): number => Math.sign(literal) * Math.round(Math.abs(literal));
  const symbols = { $eq: '=', $ne: '#', $gt: '>', $gte: '>=', $lt: '<', $lte: '<=' };
  for (const [operator, symbol] of Object.entries(symbols)) {
    for (const value of [1.4, 1.5, 1.6, -1.4, -1.5, 0.2, -0.2]) {
      const clause = clauseOf({ qty: { [operator]: value } });
      for (const stored of [-2, -1.5, -1.4, -1, 0, 0.2, 1, 1.4, 1.45, 1.5, 1.6, 2]) {
        const expected = comparisons[symbol]?.(stored, value);
        expect(holds(clause, stored, Number), `${stored}: ${clause}`).toBe(expected);
        if (Number.isInteger(stored)) expect(holds(clause, stored, md0), `${stored}: ${clause}`).toBe(expected);
      }
    }
  }
});
