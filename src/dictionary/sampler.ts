import { isProblem } from '../codec/cell.js';
import { compileScalar } from '../definition/compile-scalar.js';
import { checkLimits } from '../record/limits.js';
import type { Scalar } from '../scalars/scalar.js';
import { textType, type StoredType } from './conversion.js';
import type { MarkedItem } from './items.js';
import type { Column, Depth, Plan } from './plan.js';

/** What the records show of one attribute. */
interface Tally {
  readonly column: Column;
  readonly scalar: Scalar;
  depth: Depth;
  /** The first record that went that deep. */
  example: string;
  cells: number;
  misfits: number;
  points: number;
}

/** Lets real records correct a plan. It keeps counts only, so a sample may be any size. */
interface Sampler {
  add(record: MarkedItem): void;
  correctedPlan(): Plan;
}

export function createSampler(plan: Plan): Sampler {
  const notes = [...plan.notes];
  const lastAttribute = plan.columns.at(-1)?.attribute ?? 0;
  const tallies = plan.columns.map((column): Tally => {
    const { scalar } = compileScalar({ ...column.stored, path: 1 }, '', [], {});
    return { column, scalar, depth: column.depth, example: '', cells: 0, misfits: 0, points: 0 };
  });

  return {
    add({ _id, record, delimiters }) {
      const tooLarge = checkLimits(record, delimiters);
      if (tooLarge !== undefined) notes.push(`Skipped the sample record ${_id}: it ${tooLarge.cause}.`);
      const { am, vm, svm } = delimiters;
      const attributes = tooLarge === undefined ? record.split(am, lastAttribute) : [];
      for (const tally of tallies) {
        const text = attributes[tally.column.attribute - 1] ?? '';
        const depth = text.includes(svm) ? 2 : text.includes(vm) ? 1 : 0;
        if (depth > tally.depth) [tally.depth, tally.example] = [depth, _id];
        if (tally.column.stored.type === 'string') continue;
        for (const cell of text.replaceAll(svm, vm).split(vm)) {
          if (cell.trim() === '') continue;
          tally.cells++;
          if (isProblem(tally.scalar.read(cell))) tally.misfits++;
          else if (cell.includes('.')) tally.points++;
        }
      }
    },

    correctedPlan() {
      const corrections: string[] = [];
      const columns = tallies.map((tally) => {
        const { column, depth, example } = tally;
        const note = (text: string): number => corrections.push(`${column.id}: ${text}.`);
        if (depth > column.depth)
          note(`made an array, since record ${example} holds ${depth === 2 ? 'subvalues' : 'several values'} in it`);
        return { ...column, depth, stored: correctType(tally, note) };
      });
      return { ...plan, columns, notes: [...notes, ...corrections] };
    },
  };
}

function correctType(
  { column: { stored, pointOverrides }, cells, misfits, points }: Tally,
  note: (text: string) => unknown,
): StoredType {
  if (misfits * 2 > cells) {
    note(`made a string, since ${misfits} of its ${cells} values are not stored as ${stored.type}`);
    return textType;
  }
  if (stored.type !== 'number' || points === 0 || (stored.dbDecimals !== undefined && !pointOverrides)) return stored;
  if (stored.dbDecimals === undefined || points === cells - misfits) {
    note(`given dbFormat 'decimal', since ${points} of its ${cells} values have a point`);
    return { type: 'number', dbFormat: 'decimal' };
  }
  note('made a string, since some of its values are scaled and some have a point');
  return textType;
}
