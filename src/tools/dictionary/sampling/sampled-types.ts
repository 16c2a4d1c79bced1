import { compileScalar } from '../../../definition/compile-scalar.js';
import type { Scalar } from '../../../definition/scalars/scalar.js';
import { splitFilledCells, isValueOfType, type AttributeTypes } from '../../audit/mapping.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { textType, type StoredType } from '../items/conversion.js';
import type { Guesser } from './guesser.js';
import { camelCase } from '../names.js';
import { informationalNote, type Note } from '../notes.js';
import { suspectValuePatternFor, type Oddity } from './odd-values.js';
import type { PlannedColumn } from '../plan.js';

/** Counts of what the sample holds in one attribute. A cell is one value or subvalue that is not empty. */
interface Tally {
  readonly attribute: number;
  readonly scalar: Scalar;
  /** Whether the column is a string that is being tested to see if it could be a number. */
  readonly isNumberTrial: boolean;
  cells: number;
  /** Cells that can't be read as the type. */
  misfits: number;
  /** Cells that can be read as the type, and have a decimal point. */
  points: number;
  /** Cells that are numbers with more digits than a JavaScript number holds. */
  tooLong: number;
  /** Cells that are whole numbers as long as a postcode or a phone number. */
  codes: number;
  /** The length of the shortest cell. */
  shortest: number;
  readonly oddity: Oddity | undefined;
  /** Cells that match the pattern of `oddity`. */
  odd: number;
}

/** Tests the types of some columns against real cells. */
export interface TypeSampler extends AttributeTypes {
  /** Counts the cells of a record. Returns whether any cell fails to hold the type that the dictionary gives it. */
  add(item: MarkedItem): boolean;
  /** Returns the type that a column should have, given the records so far, and notes any change or doubt. */
  typeOf(column: PlannedColumn, guesser: Guesser, notes: Note[]): StoredType;
}

// A number with no leading zero or plus sign. Either would be lost on reading, and suggests a code such as a postcode.
const plainNumber = /^-?(0|[1-9]\d*)(\.\d+)?$/;

const codeDigits = /^(\d{5}|\d{7,})$/;
// These patterns are tested against a name in lower case with a space before each word: `CUST.NO` as " cust no".
const codeName = /zip|postal|postcode|phone| fax| (tel|mobile|ssn)\b| (code|ext|extension)[ \d]*$/;
const serialName = / (id|key|no|nbr|num|number|acct|account)[ \d]*$/;
const quantityName = / (amount|amt|balance|cost|count|price|qty|quantity|salary|total)[ \d]*$/;

/**
 * Whether a column of digits is probably a code, such as a postcode or an account number, judging by its name and the
 * lengths of its values. A code must stay a string, even if the sample happens to have no value such as `01234`.
 */
function looksLikeIdentifierDigits({ id, heading }: PlannedColumn, { cells, codes, shortest }: Tally): boolean {
  const names = [id, heading].map(
    (name) =>
      ` ${camelCase(name)
        .replace(/\p{Lu}/gu, ' $&')
        .toLowerCase()}`,
  );
  const nameMatches = (pattern: RegExp): boolean => names.some((name) => pattern.test(name.slice(0, 200)));
  return (
    !nameMatches(quantityName) &&
    (nameMatches(codeName) || (nameMatches(serialName) && shortest > 3) || codes === cells)
  );
}

export function createTypeSampler(columns: readonly PlannedColumn[]): TypeSampler {
  const tallies = new Map<number, Tally>();
  const types = new Map<number, Scalar | undefined>();
  for (const { attribute, stored, looksNumeric = false, lookedUpIn = [] } of columns) {
    const isNumberTrial = looksNumeric && lookedUpIn.length === 0;
    const { scalar } = compileScalar({ ...(isNumberTrial ? { type: 'number' } : stored), path: 1 }, '', [], {});
    types.set(attribute, stored.type === 'string' ? undefined : scalar);
    if (isNumberTrial || stored.type !== 'string')
      tallies.set(attribute, {
        attribute,
        scalar,
        isNumberTrial,
        cells: 0,
        misfits: 0,
        points: 0,
        tooLong: 0,
        codes: 0,
        shortest: Infinity,
        oddity: suspectValuePatternFor(stored),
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
        for (const cell of splitFilledCells(attributes[tally.attribute - 1] ?? '', delimiters)) {
          tally.cells++;
          tally.shortest = Math.min(tally.shortest, cell.length);
          if (isValueOfType(tally.scalar, cell) && (!tally.isNumberTrial || plainNumber.test(cell))) {
            if (cell.includes('.')) tally.points++;
            if (tally.isNumberTrial && codeDigits.test(cell)) tally.codes++;
            if (tally.oddity?.pattern.test(cell)) tally.odd++;
          } else {
            tally.misfits++;
            if (plainNumber.test(cell)) tally.tooLong++;
            hasMisfit ||= !tally.isNumberTrial;
          }
        }
      }
      return hasMisfit;
    },

    typeOf(column, guesser, notes) {
      const tally = tallies.get(column.attribute);
      if (tally === undefined) return column.stored;
      if (!tally.isNumberTrial) return correctTypeFromSample(column, tally, notes);
      const outcome = 'made a number, being right-justified with only numbers in the sample';
      if (
        tally.cells === 0 ||
        tally.misfits > 0 ||
        looksLikeIdentifierDigits(column, tally) ||
        !guesser.offer(column.id, outcome)
      )
        return column.stored;
      return tally.points === 0 ? { type: 'number' } : { type: 'number', dbFormat: 'decimal' };
    },
  };
}

/** Returns the dictionary's type for a column, or a string or a decimal if the sampled cells contradict that type. */
function correctTypeFromSample(
  { id, stored, pointOverrides = false }: PlannedColumn,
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
      informationalNote(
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
