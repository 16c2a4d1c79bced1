// Reads the inputs other than dictionaries that describe a file: BASIC includes, and T24's tables, .FIELDS routines and
// STANDARD.SELECTION records. Each gives a plan, which lists the columns from which a schema is generated.

import { maxRecordSize } from '../../../base/record/limits.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { joinAndTruncate } from '../../audit/wording.js';
import { isFieldsRoutine } from '../../dictionary/t24/parse-t24-fields.js';
import { planSchemaFromEquates } from '../../dictionary/basic/plan-equates.js';
import {
  isStandardSelection,
  planSchemaFromStandardSelection,
  planSchemaFromT24Fields,
  type T24Plan,
} from '../../dictionary/t24/plan-t24.js';
import type { Plan } from '../../dictionary/plan.js';
import type { InputContext } from '../input/input.js';
import { FormError } from '../input/other-forms.js';
import { isLayoutSource, type OtherText } from '../input/sources.js';
import { CommandError } from '../terminal.js';

/**
 * Returns the STANDARD.SELECTION records among `items`, or none unless more than half of the items are such records.
 */
export const standardSelectionsIn = (items: readonly MarkedItem[]): MarkedItem[] => {
  const selections = items.filter(({ record }) => isStandardSelection(record));
  // A majority is enough, since the record of an application with no stored field is not recognised.
  return selections.length * 2 > items.length ? selections : [];
};

/**
 * Returns the plan of the STANDARD.SELECTION record among `items`, or `undefined` if the items are something else. If
 * there are several records, `layout`, from `--layout`, must be the id of one.
 */
export function planIfStandardSelection(items: readonly MarkedItem[], layout: string | undefined): T24Plan | undefined {
  const all = standardSelectionsIn(items);
  if (all.length === 0) return undefined;
  const [chosen, ...others] = all.filter(
    ({ _id }) => layout === undefined || _id.toUpperCase() === layout.toUpperCase(),
  );
  if (chosen !== undefined && others.length === 0) return planSchemaFromStandardSelection(chosen.record, chosen._id);
  const ids = joinAndTruncate(
    all.map(({ _id }) => _id),
    40,
  );
  throw new CommandError(
    `The STANDARD.SELECTION records here are ${ids}. Choose one, which must be there once, with --layout.`,
  );
}

/**
 * Returns the plan of a text file that is an include, a T24 table, a .FIELDS routine or one STANDARD.SELECTION record.
 */
export async function planLayoutText(
  { lines, form, close }: OtherText,
  name: string,
  layout: string | undefined,
  { charset, reject }: InputContext,
): Promise<Plan | T24Plan> {
  // Each line is stored at its own number, which restores the blank lines, so that notes cite the right line numbers.
  const texts: string[] = [];
  const notes: string[] = [];
  const undecoded: number[] = [];
  let size = 0;
  for await (const batch of lines) {
    for (const { number, text, problem, isBytes } of batch) {
      if (problem !== undefined) reject(`${name}:${number}`, problem);
      const decoded = isBytes ? charset?.decode(text) : text;
      if (decoded === undefined && notes.length === 0)
        notes.push(`Line ${number} has bytes that are not UTF-8, which are shown as \ufffd. Name their encoding.`);
      texts[number - 1] = decoded ?? text;
      if (decoded === undefined) undecoded.push(number - 1);
      size += text.length;
    }
    if (size > maxRecordSize) break;
  }
  close();
  // Test for a STANDARD.SELECTION record before the bytes that are not UTF-8 are replaced, as its marks are such bytes.
  const record = texts.slice(0, 28).join('\n');
  if (size <= maxRecordSize && isStandardSelection(record)) return planSchemaFromStandardSelection(record);
  for (const index of undecoded) texts[index] = texts[index]?.replace(/[\x80-\xfd\xff]/g, '\ufffd') ?? '';
  const source = texts.join('\n');
  if (!isLayoutSource(source)) throw new FormError(name, form);
  if (size > maxRecordSize)
    throw new FormError(name, 'larger than the limit of 64 MiB for a layout. Give the part that lays out one file.');
  // A routine's comments are not copied into the schema, so undecodable bytes get a note only if they reach a column.
  if (isFieldsRoutine(source)) {
    const plan = planSchemaFromT24Fields(source, layout);
    return JSON.stringify(plan.columns).includes('\ufffd') ? { ...plan, notes: [...notes, ...plan.notes] } : plan;
  }
  const plan = planSchemaFromEquates(source, layout);
  return { ...plan, notes: [...notes, ...plan.notes] };
}
