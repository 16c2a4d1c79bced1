import type { Scalar } from '../../definition/scalars/scalar.js';
import { cellsOf, fits, type AttributeTypes } from './mapping.js';
import type { MarkedItem } from './marked-item.js';
import { addEvidence, noEvidence, type Evidence } from './wording.js';

// A directory file reads a line feed in a value as an attribute mark, which moves every later attribute along.
// That shows where an attribute does not hold its type, and one a little further on does.

/** Looks for shifted attributes. One record seldom proves a shift, so the verdict comes at the end. */
export interface ShiftFinder {
  /** Says whether the record may be shifted. If `mayMisfit` is false, its cells are known to hold their types. */
  add(item: MarkedItem, mayMisfit: boolean): boolean;
  verdict(): (Evidence & { readonly attribute: number }) | undefined;
}

/** A way to read a record so that every attribute holds its type. */
interface Shift {
  /** The first attribute that is out of place. */
  readonly attribute: number;
  readonly distance: number;
  /** Whether it puts right more than one attribute, which chance seldom does. */
  readonly mendsSeveral: boolean;
}

const furthest = 32;
// More likely a date or an amount that is stored as it is shown than a line of text.
const formatted = /^[\d\s.,:/$+-]+$/;

export function createShiftFinder({ types }: AttributeTypes): ShiftFinder {
  const typed = [...types].flatMap(([at, scalar]) => (scalar ? { at, scalar } : [])).sort((a, b) => a.at - b.at);
  const last = [...types.keys()].reduce((most, attribute) => Math.max(most, attribute), 0);
  // The line feed has to be in text that comes before.
  let firstText = 1;
  while (types.get(firstText) !== undefined) firstText++;

  const soundLengths = new Map<number, number>();
  const suspects = new Map<string, Evidence & Shift & { readonly length: number }>();
  let misfits = 0;
  let keepsLineFeeds = false;

  /** Gives `'sound'` if nothing is out of place, and `undefined` if no shift explains what is. */
  function findShift({ record, delimiters }: MarkedItem): Shift | 'sound' | undefined {
    const attributes = record.split(delimiters.am, last + furthest);
    const stateAt = (at: number, scalar: Scalar): 'empty' | 'fits' | 'misfits' => {
      const cells = cellsOf(attributes[at - 1] ?? '', delimiters);
      if (cells.length === 0) return 'empty';
      return cells.every((cell) => fits(scalar, cell)) ? 'fits' : 'misfits';
    };
    let attribute = 0;
    let distance = 0;
    let mended = 0;
    for (const { at, scalar } of typed) {
      if (stateAt(at + distance, scalar) === 'misfits') {
        attribute ||= at;
        do if (++distance > furthest || at < firstText) return undefined;
        while (stateAt(at + distance, scalar) !== 'fits');
      }
      if (distance > 0 && stateAt(at, scalar) === 'misfits' && stateAt(at + distance, scalar) === 'fits') mended++;
    }
    if (distance === 0) return 'sound';
    if (mended < 2 && formatted.test(cellsOf(attributes[attribute - 1] ?? '', delimiters).join(''))) return undefined;
    return { attribute, distance, mendsSeveral: mended > 1 };
  }

  return {
    add(item, mayMisfit) {
      // An export that has a line feed in one value has not turned the others into marks.
      keepsLineFeeds ||= item.record.includes('\n');
      if (keepsLineFeeds || typed.length === 0) return false;
      const shift = mayMisfit ? findShift(item) : 'sound';
      const length = countAttributes(item, last + furthest + 1);
      if (shift === 'sound') {
        soundLengths.set(length, (soundLengths.get(length) ?? 0) + 1);
        return false;
      }
      misfits++;
      if (shift === undefined) return false;
      const key = [length, shift.distance, shift.mendsSeveral].join();
      const suspect = suspects.get(key) ?? { ...noEvidence(), ...shift, length };
      addEvidence(suspect, item._id);
      suspects.set(key, suspect);
      return true;
    },

    verdict() {
      const [[usual] = [0]] = [...soundLengths].sort((a, b) => b[1] - a[1]);
      // A shifted record is also too long, by as much as it is shifted.
      const shifted = [...suspects.values()].filter(
        ({ length, distance, mendsSeveral }) =>
          length - distance === usual ||
          (length !== usual && mendsSeveral) ||
          (length > Math.max(last, usual) && length - distance <= last),
      );
      const records = shifted.reduce((sum, suspect) => sum + suspect.records, 0);
      // Among much other dirt, a few records will look shifted by chance.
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
