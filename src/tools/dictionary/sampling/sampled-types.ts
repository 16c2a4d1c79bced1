import { compileScalar } from '../../../definition/compile-scalar.js';
import type { Scalar } from '../../../definition/scalars/scalar.js';
import { cellsOf, fits, type AttributeTypes } from '../../audit/mapping.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { textType, type StoredType } from '../items/conversion.js';
import type { Guesser } from './guesser.js';
import { camelCase } from '../names.js';
import { remark, type Note } from '../notes.js';
import { oddityOf, type Oddity } from './odd-values.js';
import type { Column } from '../plan.js';

/** What the records show of one attribute's cells. */
interface Tally {
  readonly attribute: number;
  readonly scalar: Scalar;
  /** Whether it is text for now, and is being tried as a number. */
  readonly isTrial: boolean;
  cells: number;
  misfits: number;
  points: number;
  /** Numbers with more digits than a double holds. */
  tooLong: number;
  /** Whole numbers that are as long as a postcode or a phone number. */
  codes: number;
  shortest: number;
  readonly oddity: Oddity | undefined;
  odd: number;
}

/** Tests the types of some columns against real cells. */
export interface TypeSampler extends AttributeTypes {
  /** Says whether any cell does not hold the type that the dictionary gives it. */
  add(item: MarkedItem): boolean;
  typeOf(column: Column, guesser: Guesser, notes: Note[]): StoredType;
}

// A leading zero or a plus sign would be lost from a number, and marks a code.
const plainNumber = /^-?(0|[1-9]\d*)(\.\d+)?$/;

const codeDigits = /^(\d{5}|\d{7,})$/;
// These are for a name in lower case with a space before each word.
const codeName = /zip|postal|postcode|phone| fax| (tel|mobile|ssn)\b| (code|ext|extension)[ \d]*$/;
const serialName = / (id|key|no|nbr|num|number|acct|account)[ \d]*$/;
const quantityName = / (amount|amt|balance|cost|count|price|qty|quantity|salary|total)[ \d]*$/;

/** A sample with no `01234` in it does not show that a postcode is a number. */
function isCode({ id, heading }: Column, { cells, codes, shortest }: Tally): boolean {
  const names = [id, heading].map(
    (name) =>
      ` ${camelCase(name)
        .replace(/\p{Lu}/gu, ' $&')
        .toLowerCase()}`,
  );
  const says = (pattern: RegExp): boolean => names.some((name) => pattern.test(name.slice(0, 200)));
  return !says(quantityName) && (says(codeName) || (says(serialName) && shortest > 3) || codes === cells);
}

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
        tooLong: 0,
        codes: 0,
        shortest: Infinity,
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
          tally.shortest = Math.min(tally.shortest, cell.length);
          if (fits(tally.scalar, cell) && (!tally.isTrial || plainNumber.test(cell))) {
            if (cell.includes('.')) tally.points++;
            if (tally.isTrial && codeDigits.test(cell)) tally.codes++;
            if (tally.oddity?.pattern.test(cell)) tally.odd++;
          } else {
            tally.misfits++;
            if (plainNumber.test(cell)) tally.tooLong++;
            hasMisfit ||= !tally.isTrial;
          }
        }
      }
      return hasMisfit;
    },

    typeOf(column, guesser, notes) {
      const tally = tallies.get(column.attribute);
      if (tally === undefined) return column.stored;
      if (!tally.isTrial) return correctType(column, tally, notes);
      const outcome = 'made a number, being right-justified with only numbers in the sample';
      if (tally.cells === 0 || tally.misfits > 0 || isCode(column, tally) || !guesser.offer(column.id, outcome))
        return column.stored;
      return tally.points === 0 ? { type: 'number' } : { type: 'number', dbFormat: 'decimal' };
    },
  };
}

function correctType(
  { id, stored, pointOverrides = false }: Column,
  { cells, misfits, points, tooLong, oddity, odd }: Tally,
  notes: Note[],
): StoredType {
  const note = (text: string): void => void notes.push(`${id}: ${text}.`);
  if (stored.dbFormat === 'decimal' && tooLong > 0) {
    note(`made a string, since ${tooLong} of its ${cells} values have more digits than a JavaScript number holds`);
    return textType;
  }
  if (misfits * 2 > cells) {
    note(`made a string, since ${misfits} of its ${cells} values are not stored as ${stored.type}`);
    return textType;
  }
  if (oddity !== undefined && odd > 0 && odd >= (cells - misfits) * oddity.share)
    note(`${odd} of its ${cells} values ${oddity.doubt}`);
  if (stored.type !== 'number' || points === 0 || stored.dbFormat === 'decimal') return stored;
  if (stored.dbDecimals !== undefined && !pointOverrides) {
    note(
      `${points} of its ${cells} values have a point, and are scaled all the same, so 12.50 reads as ${Number(`12.5e-${stored.dbDecimals}`)}. If they are stored as they are shown, put dbFormat: 'decimal' in the place of dbDecimals`,
    );
    return stored;
  }
  if (stored.dbDecimals === undefined || points === cells - misfits) {
    notes.push(
      remark(
        id,
        `given dbFormat 'decimal', since ${points} of its ${cells} values have a point.`,
        "given dbFormat 'decimal', since values have a point.",
      ),
    );
    return { type: 'number', dbFormat: 'decimal' };
  }
  note('made a string, since some of its values are scaled and some have a point');
  return textType;
}
