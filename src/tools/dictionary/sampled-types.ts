import { cellsOf, fits, type AttributeTypes } from '../audit/mapping.js';
import type { MarkedItem } from '../audit/marked-item.js';
import { compileScalar } from '../../definition/compile-scalar.js';
import type { Scalar } from '../../definition/scalars/scalar.js';
import { textType, type StoredType } from './conversion.js';
import type { Guesser } from './guesser.js';
import { oddityOf, type Oddity } from './odd-values.js';
import type { Column } from './plan.js';

/** What the records show of one attribute's cells. */
interface Tally {
  readonly attribute: number;
  readonly scalar: Scalar;
  /** Whether it is text for now, and is being tried as a number. */
  readonly isTrial: boolean;
  cells: number;
  misfits: number;
  points: number;
  readonly oddity: Oddity | undefined;
  odd: number;
}

/** Tests the types of some columns against real cells. */
export interface TypeSampler extends AttributeTypes {
  /** Says whether any cell does not hold the type that the dictionary gives it. */
  add(item: MarkedItem): boolean;
  typeOf(column: Column, guesser: Guesser, note: (text: string) => void): StoredType;
}

// A leading zero or a plus sign would be lost from a number, and marks a code.
const plainNumber = /^-?(0|[1-9]\d*)(\.\d+)?$/;

export function createTypeSampler(columns: readonly Column[]): TypeSampler {
  const tallies = new Map<number, Tally>();
  const types = new Map<number, Scalar | undefined>();
  for (const { attribute, stored, looksNumeric = false, lookedUpIn = [] } of columns) {
    const isTrial = looksNumeric && lookedUpIn.length === 0;
    const { scalar } = compileScalar({ ...(isTrial ? { type: 'number' } : stored), path: 1 }, '', [], {});
    types.set(attribute, stored.type === 'string' ? undefined : scalar);
    if (isTrial || stored.type !== 'string')
      tallies.set(attribute, {
        attribute,
        scalar,
        isTrial,
        cells: 0,
        misfits: 0,
        points: 0,
        oddity: oddityOf(stored),
        odd: 0,
      });
  }
  const lastAttribute = columns.at(-1)?.attribute ?? 0;

  return {
    types,
    add({ record, delimiters }) {
      const attributes = record.split(delimiters.am, lastAttribute);
      let hasMisfit = false;
      for (const tally of tallies.values()) {
        for (const cell of cellsOf(attributes[tally.attribute - 1] ?? '', delimiters)) {
          tally.cells++;
          if (fits(tally.scalar, cell) && (!tally.isTrial || plainNumber.test(cell))) {
            if (cell.includes('.')) tally.points++;
            if (tally.oddity?.pattern.test(cell)) tally.odd++;
          } else {
            tally.misfits++;
            hasMisfit ||= !tally.isTrial;
          }
        }
      }
      return hasMisfit;
    },

    typeOf(column, guesser, note) {
      const tally = tallies.get(column.attribute);
      if (tally === undefined) return column.stored;
      if (!tally.isTrial) return correctType(column, tally, note);
      const outcome = 'made a number, being right-justified with only numbers in the sample';
      if (tally.cells === 0 || tally.misfits > 0 || !guesser.offer(column.id, outcome)) return column.stored;
      return tally.points === 0 ? { type: 'number' } : { type: 'number', dbFormat: 'decimal' };
    },
  };
}

function correctType(
  { stored, pointOverrides = false }: Column,
  { cells, misfits, points, oddity, odd }: Tally,
  note: (text: string) => void,
): StoredType {
  if (misfits * 2 > cells) {
    note(`made a string, since ${misfits} of its ${cells} values are not stored as ${stored.type}`);
    return textType;
  }
  if (oddity !== undefined && odd > 0 && odd >= (cells - misfits) * oddity.share)
    note(`${odd} of its ${cells} values ${oddity.doubt}`);
  if (stored.type !== 'number' || points === 0) return stored;
  if (stored.dbDecimals !== undefined && !pointOverrides) {
    note(
      `${points} of its ${cells} values have a point, and are scaled all the same, so 12.50 reads as ${Number(`12.5e-${stored.dbDecimals}`)}. If they are stored as they are shown, put dbFormat: 'decimal' in the place of dbDecimals`,
    );
    return stored;
  }
  if (stored.dbDecimals === undefined || points === cells - misfits) {
    note(`given dbFormat 'decimal', since ${points} of its ${cells} values have a point`);
    return { type: 'number', dbFormat: 'decimal' };
  }
  note('made a string, since some of its values are scaled and some have a point');
  return textType;
}
