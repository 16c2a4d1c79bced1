import type { Scalar } from '../../definition/scalars/scalar.js';
import { splitFilledCells, isValueOfType, type AttributeTypes } from './mapping.js';
import type { MarkedItem } from './marked-item.js';
import { countRecordAsEvidence, noEvidence, type Evidence } from './wording.js';

// A directory file reads a line feed in a value as an attribute mark, which shifts every later attribute along. The
// sign of a shift is a "misfit", an attribute whose text is not of its declared type, with text of that type a little
// further on: the date that belongs in attribute 5 is in attribute 6.

/** Looks for shifted attributes. One record seldom proves a shift, so the verdict comes at the end. */
interface ShiftFinder {
  /**
   * Takes a record, and returns whether it may be shifted. Pass `false` for `mayMisfit` if every cell is known to be of
   * its declared type, which skips the search.
   */
  add(item: MarkedItem, mayMisfit: boolean): boolean;
  /**
   * Returns the records that seem shifted, and the first attribute out of place in one of them, if the evidence is
   * enough.
   */
  verdict(): (Evidence & { readonly attribute: number }) | undefined;
}

/** An explanation of a record's misfits: its attributes are up to `distance` further on than they should be. */
interface Shift {
  /** The first attribute that is out of place. */
  readonly attribute: number;
  readonly distance: number;
  /** Whether the shift explains more than one misfit, which seldom happens by chance. */
  readonly mendsSeveral: boolean;
}

/** The longest shift that is tried, in attributes. */
const maxDistance = 32;
// Matches text such as `12/31/2020` or `$1,200.00`. A misfit like that is more likely a date or an amount stored in
// display form than a line of text that was shifted there.
const formatted = /^[\d\s.,:/$+-]+$/;

export function createShiftFinder({ types }: AttributeTypes): ShiftFinder {
  const typed = [...types].flatMap(([at, scalar]) => (scalar ? { at, scalar } : [])).sort((a, b) => a.at - b.at);
  const last = [...types.keys()].reduce((most, attribute) => Math.max(most, attribute), 0);
  // The stray line feed must be in a text attribute, so no attribute before the first such one can be shifted.
  let firstText = 1;
  while (types.get(firstText) !== undefined) firstText++;

  // For each number of attributes, how many records without a misfit have that many.
  const soundLengths = new Map<number, number>();
  const suspects = new Map<string, Evidence & Shift & { readonly length: number }>();
  let misfits = 0;
  let keepsLineFeeds = false;

  /** Returns the shift that explains a record's misfits, `'sound'` if it has none, or `undefined` if no shift does. */
  function findShift({ record, delimiters }: MarkedItem): Shift | 'sound' | undefined {
    const attributes = record.split(delimiters.am, last + maxDistance);
    const stateAt = (at: number, scalar: Scalar): 'empty' | 'fits' | 'misfits' => {
      const cells = splitFilledCells(attributes[at - 1] ?? '', delimiters);
      if (cells.length === 0) return 'empty';
      return cells.every((cell) => isValueOfType(scalar, cell)) ? 'fits' : 'misfits';
    };
    let attribute = 0;
    let distance = 0;
    let mended = 0;
    for (const { at, scalar } of typed) {
      if (stateAt(at + distance, scalar) === 'misfits') {
        attribute ||= at;
        if (at < firstText) return undefined;
        do {
          distance++;
          if (distance > maxDistance) return undefined;
        } while (stateAt(at + distance, scalar) !== 'fits');
      }
      if (distance > 0 && stateAt(at, scalar) === 'misfits' && stateAt(at + distance, scalar) === 'fits') mended++;
    }
    if (distance === 0) return 'sound';
    if (mended < 2 && formatted.test(splitFilledCells(attributes[attribute - 1] ?? '', delimiters).join('')))
      return undefined;
    return { attribute, distance, mendsSeveral: mended > 1 };
  }

  return {
    add(item, mayMisfit) {
      // If any value still holds a line feed, this export does not turn line feeds into marks, so nothing is shifted.
      keepsLineFeeds ||= item.record.includes('\n');
      if (keepsLineFeeds || typed.length === 0) return false;
      const shift = mayMisfit ? findShift(item) : 'sound';
      const length = countAttributes(item, last + maxDistance + 1);
      if (shift === 'sound') {
        soundLengths.set(length, (soundLengths.get(length) ?? 0) + 1);
        return false;
      }
      misfits++;
      if (shift === undefined) return false;
      const key = [length, shift.distance, shift.mendsSeveral].join();
      const suspect = suspects.get(key) ?? { ...noEvidence(), ...shift, length };
      countRecordAsEvidence(suspect, item._id);
      suspects.set(key, suspect);
      return true;
    },

    verdict() {
      const commonestFirst = [...soundLengths].sort((a, b) => b[1] - a[1]);
      const usual = commonestFirst[0]?.[0] ?? 0;
      // A shifted record also has too many attributes. Keep the suspects that are longer than usual by just their
      // shift, those of unusual length whose shift explains several misfits, and those whose shift explains why they
      // run past the last mapped attribute.
      const shifted = [...suspects.values()].filter(
        ({ length, distance, mendsSeveral }) =>
          length - distance === usual ||
          (length !== usual && mendsSeveral) ||
          (length > Math.max(last, usual) && length - distance <= last),
      );
      const records = shifted.reduce((sum, suspect) => sum + suspect.records, 0);
      // In data with many misfits, a few records look shifted by chance, so shifts must explain a quarter of those
      // records.
      return keepsLineFeeds || shifted[0] === undefined || records * 4 < misfits
        ? undefined
        : { ...shifted[0], records };
    },
  };
}

function countAttributes({ record, delimiters: { am } }: MarkedItem, most: number): number {
  let count = 1;
  for (let at = record.indexOf(am); at >= 0 && count < most; at = record.indexOf(am, at + 1)) count++;
  return count;
}
