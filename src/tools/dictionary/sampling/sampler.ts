import { checkLimits, maxPosition } from '../../../base/record/limits.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { createAttributeShapeTally, type Shapes } from '../../audit/shapes.js';
import { createSuspectExportDetector } from '../../audit/suspect-export.js';
import { describeCount, joinAndTruncate } from '../../audit/wording.js';
import { textType, type StoredType } from '../items/conversion.js';
import type { Guesser } from './guesser.js';
import { associateParallelColumns } from './join-parallel.js';
import { informationalNote, type Note } from '../notes.js';
import { inRecordOrder, type PlannedColumn, type Plan } from '../plan.js';
import { createTypeSampler, type TypeSampler } from './sampled-types.js';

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

/**
 * Returns a sampler that corrects the plan `declared`. In the corrected plan, `firstNotes` come before the plan's own
 * notes.
 */
export function createSampler(declared: Plan, firstNotes: readonly Note[] = []): Sampler {
  const skipped: string[] = [];
  const types = createTypeSampler(declared.columns.filter(mapsWholeAttribute));
  const locals = createLocalRefSampler(declared.columns.filter((column) => !mapsWholeAttribute(column)));
  const watch = createSuspectExportDetector(types);
  // Only the whole sample shows whether the export is broken. So shapes are counted twice: for all the records, and for
  // the records that don't look damaged.
  const all = createAttributeShapeTally();
  const sound = createAttributeShapeTally();
  let records = 0;
  let suspects = 0;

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
      else {
        sound.add(item);
        locals?.add(item);
      }
    },

    correctedPlan(guesser) {
      const suspicions = watch.suspicions();
      const doubts = suspicions.map(({ message }) => `The sample's export is suspect. ${message}`);
      const isBroken = suspicions.some(({ movesCells }) => movesCells);
      // If over a tenth of the records are visibly damaged, or the damaged records can't be picked out, no record is
      // trusted.
      const isUseless = isBroken && (suspects === 0 || suspects * 10 > records);
      if (isUseless) doubts.push('The sample was not used, so the schema is as the dictionary has it.');
      else if (isBroken)
        doubts.push(`The sample changed no type, and ${describeCount(suspects, 'record')} went unused.`);
      const trusted = isBroken ? sound : all;
      const shapes = isUseless ? createAttributeShapeTally() : trusted;

      const plan = declared.replanWithSample?.(shapes.values) ?? declared;
      const notes = [...firstNotes, ...plan.notes, ...skipped];
      const typeOf = isBroken
        ? undefined
        : (sampler: TypeSampler, column: PlannedColumn) => sampler.typeOf(column, guesser, notes);
      const named = plan.columns
        .filter(mapsWholeAttribute)
        .map((column) => withSampledTypeAndDepth(column, shapes, typeOf?.(types, column), notes));
      const columns = [...named, ...columnsForUnmappedAttributes(plan, shapes, 'attribute', notes)].sort(inRecordOrder);
      const values = locals?.corrected(typeOf, notes) ?? [];
      return {
        ...plan,
        columns: [...associateParallelColumns(columns, shapes, notes), ...values].sort(inRecordOrder),
        notes,
        shapes,
        doubts,
      };
    },
  };
}

const mapsWholeAttribute = ({ value }: PlannedColumn): boolean => value === undefined;

/**
 * Returns a column with the type `stored`, if that is given, and made an array if the sample has values or subvalues in
 * it.
 */
function withSampledTypeAndDepth(
  column: PlannedColumn,
  shapes: Shapes,
  stored: StoredType | undefined,
  notes: Note[],
): PlannedColumn {
  const { depth = 0, deepest = '' } = shapes.of(column.attribute) ?? {};
  if (depth > column.depth) {
    const text = `made an array, since record ${deepest} holds ${depth === 2 ? 'subvalues' : 'several values'} in it.`;
    notes.push(
      informationalNote(column.id, text, 'made arrays, since the sample holds several values or subvalues in them.'),
    );
  }
  return { ...column, stored: stored ?? column.stored, depth: depth > column.depth ? depth : column.depth };
}

interface LocalSampler {
  add(item: MarkedItem): void;
  /**
   * Returns the local fields as the sample corrects them. `typeOf` is `undefined` if the sample can't be trusted, and
   * then they are returned unchanged.
   */
  corrected(
    typeOf: ((types: TypeSampler, column: PlannedColumn) => StoredType) | undefined,
    notes: Note[],
  ): readonly PlannedColumn[];
}

/**
 * Returns a sampler for T24's local fields, or `undefined` if there are none. Local fields are the values of one
 * attribute, LOCAL.REF. That attribute is sampled as if it were a record, with its values as attributes and its
 * subvalues as values.
 */
function createLocalRefSampler(given: readonly PlannedColumn[]): LocalSampler | undefined {
  const attribute = given[0]?.attribute;
  if (attribute === undefined) return undefined;
  const columns = given.map((column) => ({ ...column, attribute: column.value ?? 0 }));
  const types = createTypeSampler(columns);
  const shapes = createAttributeShapeTally();
  return {
    add(item) {
      const { am, vm, svm } = item.delimiters;
      const text = item.record.split(am, attribute)[attribute - 1] ?? '';
      const raised = { ...item, record: text.replaceAll(vm, am).replaceAll(svm, vm) };
      types.add(raised);
      shapes.add(raised);
    },
    corrected(typeOf, notes) {
      if (typeOf === undefined) return given;
      const named = columns.map((column) => withSampledTypeAndDepth(column, shapes, typeOf(types, column), notes));
      const unnamed = columnsForUnmappedAttributes({ columns, associations: new Map() }, shapes, 'localRef', notes);
      const joined = associateParallelColumns([...named, ...unnamed].sort(inRecordOrder), shapes, notes);
      return joined.map((column) => ({ ...column, attribute, value: column.attribute }));
    },
  };
}

/** Returns a string column, such as `attribute7`, for each attribute that holds data in the sample and has no item. */
function columnsForUnmappedAttributes(
  { columns, associations }: Pick<Plan, 'columns' | 'associations'>,
  shapes: Shapes,
  stem: string,
  notes: Note[],
): PlannedColumn[] {
  const mapped = new Set(columns.map(({ attribute }) => attribute));
  const unmapped = shapes.filled().filter(({ attribute }) => !mapped.has(attribute));
  if (unmapped.at(-1)?.attribute === maxPosition + 1) {
    notes.push(`The sample has data past attribute ${maxPosition}, which no field can map.`);
    unmapped.pop();
  }
  if (unmapped.length > 0) {
    const names = joinAndTruncate(unmapped.map(({ attribute }) => `${stem}${attribute}`));
    notes.push(`${names}: added, since the sample has data there that nothing names. Give each a name and a type.`);
  }
  return unmapped.map(({ attribute, depth }) => {
    const association = associations.get(attribute);
    return {
      id: `${stem}${attribute}`,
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
