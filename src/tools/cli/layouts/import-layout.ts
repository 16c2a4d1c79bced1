// Builds a schema's definition from a layout, and corrects it with sample records. A layout here is any input that
// describes a file's attributes: a dictionary, a BASIC include or one of T24's definitions.

import type { MarkedItem } from '../../audit/marked-item.js';
import type { Imported } from '../../dictionary/build-definition.js';
import { finishImport } from '../../dictionary/finish-import.js';
import { createGuessRecorder, type Guesser } from '../../dictionary/sampling/guesser.js';
import { sortAndMergeNotes, noteText } from '../../dictionary/notes.js';
import { planSchemaFromDictionary } from '../../dictionary/items/plan-dictionary.js';
import { planSchemaFromStandardSelection, type T24Plan } from '../../dictionary/t24/plan-t24.js';
import type { Plan } from '../../dictionary/plan.js';
import { createSampler } from '../../dictionary/sampling/sampler.js';
import { isSkippedFilePointerNote } from '../../dictionary/items/skipped-items.js';
import type { Arguments, Command } from '../command.js';
import { multiValueFileNameOf } from './file-names.js';
import { displayName, type InputContext } from '../input/input.js';
import { openDictionary } from './open-dictionary.js';
import { planLayoutText, planIfStandardSelection } from './read-layout.js';
import { dataFileOf, dictionaryNameOf } from '../input/read-store.js';
import { readAllItems, openRecords, withProgress } from '../input/sources.js';
import { CommandError } from '../terminal.js';
import { refuseIfNotDictionary } from './wrong-dictionary.js';

export const importOptions: Command['options'] = { sample: 'string', guess: 'boolean', layout: 'string' };

export const importHelp = `  --sample <records>     real records, which correct the dictionary
  --guess                make the guesses that notes suggest: names, numbers, foreign keys, paths and rules
  --layout <name>        which array, prefix, table or T24 application, if the input lays out several`;

/** What to import, and how. */
export interface ImportRequest {
  readonly path: string;
  readonly sample: string | undefined;
  readonly guess: boolean;
  readonly layout: string | undefined;
  /** The name for the schema: from `--name` or, with `--all`, the name of the MultiValue file. */
  readonly name: string | undefined;
  /** The STANDARD.SELECTION record to import, if it has been read from `path` already. */
  readonly selection?: MarkedItem | undefined;
}

export function importRequestOf(path: string, { text, flag }: Arguments): ImportRequest {
  return { path, sample: text('sample'), guess: flag('guess'), layout: text('layout'), name: text('name') };
}

/**
 * Imports a dictionary, an include or a T24 layout. In the result, `doubts` are the notes which warn that the sample or
 * the attribute positions may be wrong, and `application` is the T24 application, if the layout names one.
 */
export async function importLayout(
  request: ImportRequest,
  context: InputContext,
): Promise<Imported & { readonly doubts: readonly string[]; readonly application: string | undefined }> {
  const { sample, name } = request;
  const path = context.store ? dictionaryNameOf(request.path) : request.path;
  const guesser = createGuessRecorder(request.guess);
  // `--delimiters` is not applied to the dictionary. Every dictionary item has marks, so they can always be detected.
  const plan = await readLayoutAsPlan({ ...request, path }, guesser, { ...context, delimiters: undefined });
  const sampler = createSampler(plan);
  let isEmpty = sample !== undefined;
  for await (const batch of sample === undefined
    ? []
    : withProgress(await openRecords(sample, context), context.terminal)) {
    for (const record of batch) sampler.add(record);
    isEmpty = false;
  }
  const sampled = sampler.correctedPlan(guesser);
  // A dictionary with only @ID is common, and is accepted if the sample supplies the fields. But if it maps nothing
  // because its items were skipped, pointers apart, the user has probably given the wrong input.
  if (plan.columns.length === 0 && (sampled.columns.length === 0 || !plan.notes.every(isSkippedFilePointerNote))) {
    for (const note of sortAndMergeNotes(plan.notes)) context.terminal.warn(`note: ${noteText(note)}`);
    throw new CommandError(`${displayName(path)} maps no attribute. Give it dictionary items or EQU statements.`);
  }
  const doubts = isEmpty ? ['The sample has no records, so it corrected nothing.'] : sampled.doubts;
  const given = context.store ? [dataFileOf(path)] : [multiValueFileNameOf(path), multiValueFileNameOf(sample ?? '-')];
  const names = [name ?? '', ...given].filter(Boolean);
  return {
    ...finishImport({ ...sampled, doubts }, guesser, names),
    doubts: 'doubts' in plan ? [...doubts, ...plan.doubts] : doubts,
    application: 'application' in plan ? plan.application : undefined,
  };
}

/** Reads a layout of any kind, and returns its plan: the columns that it describes, before a sample corrects them. */
async function readLayoutAsPlan(
  { path, layout, selection }: ImportRequest,
  guesser: Guesser,
  context: InputContext,
): Promise<Plan | T24Plan> {
  if (selection !== undefined) return planSchemaFromStandardSelection(selection.record, selection._id);
  const input = await openDictionary(path, context);
  if ('form' in input) return planLayoutText(input, displayName(path), layout, context);
  const items = await readAllItems(input);
  // Some stores give no records for a file that they don't have.
  if (context.store && items.length === 0)
    throw new CommandError(`The store has nothing in ${path}. Check the name of the file.`);
  const selected = planIfStandardSelection(items, layout);
  if (selected !== undefined) return selected;
  if (layout !== undefined)
    throw new CommandError(`--layout is for an include, and ${displayName(path)} is a dictionary.`);
  const plan = planSchemaFromDictionary(items, guesser);
  await refuseIfNotDictionary(path, items, plan, context);
  return plan;
}
