import { maxPosition } from '../../base/record/limits.js';
import { isEmptyCell, textFormat } from '../../base/record/record-format.js';
import type { MarkedItem } from './marked-item.js';
import { createParallelCounter, type PairCounter } from './parallel.js';
import { countRecordAsEvidence, noEvidence, type Evidence } from './wording.js';

/** How deep an attribute goes: 0 for a single value, 1 for several values, and 2 for subvalues. */
export type Depth = 0 | 1 | 2;

/** What the records show of one attribute. */
export interface Shape {
  readonly attribute: number;
  /** The records in which the attribute holds something other than marks. */
  readonly data: Evidence;
  depth: Depth;
  /** The id of the first record in which the attribute reached `depth`. */
  deepest: string;
  mostValues: number;
}

/**
 * Collects which attributes of the records hold data, values and subvalues, whatever a schema says. It keeps only
 * counts, so it can take any number of records.
 */
export interface Shapes {
  add(item: MarkedItem): void;
  of(attribute: number): Shape | undefined;
  /** Returns the attributes that hold data, in order. All those above `maxPosition` count as one attribute. */
  filled(): Shape[];
  /** Compares the attributes by their numbers of values. */
  readonly values: PairCounter;
  /** Compares the attributes by their numbers of subvalues in each value. */
  readonly subvalues: PairCounter;
}

export function createAttributeShapeTally(): Shapes {
  const shapes: (Shape | undefined)[] = [];
  const values = createParallelCounter();
  const subvalues = createParallelCounter();

  function add({ _id, record, delimiters }: MarkedItem): void {
    const format = textFormat(delimiters);
    const am = format.am.charCodeAt(0);
    const vm = format.vm.charCodeAt(0);
    const svm = format.svm.charCodeAt(0);
    const lowest = Math.min(am, vm, svm);
    let attribute = 1;
    let start = 0;
    let valueMarks = 0;
    let subvalueMarks = 0;
    for (let index = 0; index <= record.length; index++) {
      const code = index < record.length ? record.charCodeAt(index) : am;
      if (code < lowest) continue;
      if (code === vm) valueMarks++;
      else if (code === svm) subvalueMarks++;
      else if (code === am) {
        const length = index - start;
        if (length > 1 || (length === 1 && !isEmptyCell(format, record.charAt(start)))) {
          const shape = (shapes[attribute] ??= { attribute, data: noEvidence(), depth: 0, deepest: '', mostValues: 1 });
          if (length > valueMarks + subvalueMarks) countRecordAsEvidence(shape.data, _id);
          if (attribute > maxPosition) break;
          let depth: Depth = 0;
          if (subvalueMarks > 0) depth = 2;
          else if (valueMarks > 0) depth = 1;
          if (depth > shape.depth) {
            shape.depth = depth;
            shape.deepest = _id;
          }
          if (valueMarks >= shape.mostValues) shape.mostValues = valueMarks + 1;
          if (valueMarks > 0) values.add(attribute, valueMarks);
          else values.addSingle(attribute);
          if (subvalueMarks > 0) subvalues.add(attribute, subvalueCounts(record.slice(start, index), delimiters));
        }
        if (attribute <= maxPosition) attribute++;
        start = index + 1;
        valueMarks = subvalueMarks = 0;
      }
    }
    values.endRecord();
    subvalues.endRecord();
  }

  return {
    add,
    of: (attribute) => shapes[attribute],
    filled: () => shapes.flatMap((shape) => (shape !== undefined && shape.data.records > 0 ? shape : [])),
    values,
    subvalues,
  };
}

/** Lists how many subvalues each value of an attribute has: `a|b]c` gives `'2,1'`. */
function subvalueCounts(text: string, { vm, svm }: MarkedItem['delimiters']): string {
  return text
    .split(vm)
    .map((value) => value.split(svm).length)
    .join();
}
