import type { MarkedItem } from '../audit/marked-item.js';
import { createShapes, type Shapes } from '../audit/shapes.js';
import { watchExport } from '../audit/suspect-export.js';
import { countOf, listOf } from '../audit/wording.js';
import { checkLimits, maxPosition } from '../../base/record/limits.js';
import { textType } from './conversion.js';
import type { Guesser } from './guesser.js';
import { joinParallel } from './join-parallel.js';
import { inRecordOrder, type Column, type Plan } from './plan.js';
import { createTypeSampler } from './sampled-types.js';

/** A plan as real records have corrected it. */
export interface SampledPlan extends Plan {
  readonly shapes: Shapes;
  /** Why the sample can't be trusted, if it can't. */
  readonly doubts: readonly string[];
}

/** Lets real records correct a plan. It keeps counts only, so a sample may be any size. */
interface Sampler {
  add(record: MarkedItem): void;
  correctedPlan(guesser: Guesser): SampledPlan;
}

/** `firstNotes` go before those of the plan. */
export function createSampler(declared: Plan, firstNotes: readonly string[] = []): Sampler {
  const skipped: string[] = [];
  const types = createTypeSampler(declared.columns);
  const watch = watchExport(types);
  // Whether the records that look broken are so is known only at the end.
  const [all, sound] = [createShapes(), createShapes()];
  let [records, suspects] = [0, 0];

  return {
    add(item) {
      const tooLarge = checkLimits(item.record, item.delimiters);
      if (tooLarge !== undefined) {
        skipped.push(`Skipped the sample record ${item._id}: it ${tooLarge.cause}.`);
        return;
      }
      records++;
      all.add(item);
      if (watch.add(item, types.add(item))) suspects++;
      else sound.add(item);
    },

    correctedPlan(guesser) {
      const suspicions = watch.suspicions();
      const doubts = suspicions.map(({ message }) => `The sample's export is suspect. ${message}`);
      const isBroken = suspicions.some(({ movesCells }) => movesCells);
      // Where many records are seen to be broken, others will be broken unseen.
      const isUseless = isBroken && (suspects === 0 || suspects * 10 > records);
      if (isUseless) doubts.push('The sample was not used, so the schema is as the dictionary has it.');
      else if (isBroken) doubts.push(`The sample changed no type, and ${countOf(suspects, 'record')} went unused.`);
      const shapes = isUseless ? createShapes() : isBroken ? sound : all;

      const plan = declared.against?.(shapes.values) ?? declared;
      const notes = [...firstNotes, ...plan.notes, ...skipped];
      const named = plan.columns.map((column): Column => {
        const note = (text: string): void => void notes.push(`${column.id}: ${text}.`);
        const { depth = 0, deepest = '' } = shapes.of(column.attribute) ?? {};
        if (depth > column.depth)
          note(`made an array, since record ${deepest} holds ${depth === 2 ? 'subvalues' : 'several values'} in it`);
        const stored = isBroken ? column.stored : types.typeOf(column, guesser, note);
        return { ...column, stored, depth: depth > column.depth ? depth : column.depth };
      });
      const columns = [...named, ...unnamedColumns(plan, shapes, notes)].sort(inRecordOrder);
      return { ...plan, columns: joinParallel(columns, shapes, notes), notes, shapes, doubts };
    },
  };
}

/** A column for each attribute that holds data and has no item. */
function unnamedColumns({ columns, associations }: Plan, shapes: Shapes, notes: string[]): Column[] {
  const mapped = new Set(columns.map(({ attribute }) => attribute));
  const unmapped = shapes.filled().filter(({ attribute }) => !mapped.has(attribute));
  if (unmapped.at(-1)?.attribute === maxPosition + 1) {
    notes.push(`The sample has data past attribute ${maxPosition}, which no field can map.`);
    unmapped.pop();
  }
  if (unmapped.length > 0) {
    const names = listOf(unmapped.map(({ attribute }) => `attribute${attribute}`));
    notes.push(`${names}: added, since the sample has data there that nothing names. Give each a name and a type.`);
  }
  return unmapped.map(({ attribute, depth }) => {
    const association = associations.get(attribute);
    return {
      id: `attribute${attribute}`,
      dictionary: undefined,
      heading: '',
      stored: textType,
      yieldsName: true,
      attribute,
      depth: depth === 0 && association !== undefined ? 1 : depth,
      association,
    };
  });
}
