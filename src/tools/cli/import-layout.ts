import type { ImportedSchema } from '../dictionary/build-definition.js';
import { finishImport } from '../dictionary/finish-import.js';
import { createGuesser, type Guesser } from '../dictionary/guesser.js';
import { planDictionary } from '../dictionary/plan-dictionary.js';
import { planEquates } from '../dictionary/plan-equates.js';
import type { Plan } from '../dictionary/plan.js';
import { createSampler } from '../dictionary/sampler.js';
import { maxRecordSize } from '../../base/record/limits.js';
import type { Arguments, Command } from './command.js';
import { fileNameOf } from './file-names.js';
import { displayName, type InputContext } from './input.js';
import { FormError } from './other-forms.js';
import { dataFileOf, dictionaryOf } from './read-store.js';
import { allItems, isLayout, openInput, openRecords, withProgress, type OtherText } from './sources.js';
import { CommandError } from './terminal.js';
import { refuseWrongDictionary } from './wrong-dictionary.js';

export const importOptions: Command['options'] = { sample: 'string', guess: 'boolean', layout: 'string' };

export const importHelp = `  --sample <records>     real records, which correct the dictionary
  --guess                make the guesses that notes suggest: names, numbers, foreign keys and paths
  --layout <name>        which array, prefix or table, if an include lays out several`;

/** What to import, and how. */
export interface ImportRequest {
  readonly path: string;
  readonly sample: string | undefined;
  readonly guess: boolean;
  readonly layout: string | undefined;
  /** The name of the file, if it was given. */
  readonly name: string | undefined;
}

export function requestOf(path: string, { text, flag }: Arguments): ImportRequest {
  return { path, sample: text('sample'), guess: flag('guess'), layout: text('layout'), name: text('name') };
}

/** Imports a dictionary, an include or a T24 table. `doubts` are the notes that put the sample in doubt. */
export async function importLayout(
  request: ImportRequest,
  context: InputContext,
): Promise<ImportedSchema & { readonly doubts: readonly string[] }> {
  const { sample, name } = request;
  const path = context.store ? dictionaryOf(request.path) : request.path;
  const guesser = createGuesser(request.guess);
  // Every item has marks, so a dictionary's are never in doubt.
  const plan = await readPlan({ ...request, path }, guesser, { ...context, delimiters: undefined });
  const sampler = createSampler(plan);
  let isEmpty = sample !== undefined;
  for await (const batch of sample === undefined
    ? []
    : withProgress(await openRecords(sample, context), context.terminal)) {
    for (const record of batch) sampler.add(record);
    isEmpty = false;
  }
  const sampled = sampler.correctedPlan(guesser);
  // A dictionary of nothing but @ID is common, and a sample makes up for it. One whose items were all skipped is the wrong input.
  if (plan.columns.length === 0 && (sampled.columns.length === 0 || plan.notes.length > 0)) {
    for (const note of plan.notes) context.terminal.warn(`note: ${note}`);
    throw new CommandError(`${displayName(path)} maps no attribute. Give it dictionary items or EQU statements.`);
  }
  const doubts = isEmpty ? ['The sample has no records, so it corrected nothing.'] : sampled.doubts;
  const given = context.store ? [dataFileOf(path)] : [fileNameOf(path), fileNameOf(sample ?? '-')];
  const names = [name ?? '', ...given].filter(Boolean);
  return { ...finishImport({ ...sampled, doubts }, guesser, names), doubts };
}

async function readPlan({ path, layout }: ImportRequest, guesser: Guesser, context: InputContext): Promise<Plan> {
  const input = await openInput(path, context);
  if ('form' in input) return readInclude(input, displayName(path), layout, context);
  const items = await allItems(input);
  // Some stores give no records for a file that they don't have.
  if (context.store && items.length === 0)
    throw new CommandError(`The store has nothing in ${path}. Check the name of the file.`);
  if (layout !== undefined)
    throw new CommandError(`--layout is for an include, and ${displayName(path)} is a dictionary.`);
  const plan = planDictionary(items, guesser);
  await refuseWrongDictionary(path, items, plan, context);
  return plan;
}

async function readInclude(
  { lines, form, close }: OtherText,
  name: string,
  layout: string | undefined,
  { charset, reject }: InputContext,
): Promise<Plan> {
  // The blank lines are put back, so that notes have the file's line numbers.
  const texts: string[] = [];
  const notes: string[] = [];
  let size = 0;
  for await (const batch of lines) {
    for (const { number, text, problem, isBytes } of batch) {
      if (problem !== undefined) reject(`${name}:${number}`, problem);
      const decoded = isBytes ? charset?.decode(text) : text;
      if (decoded === undefined && notes.length === 0)
        notes.push(`Line ${number} has bytes that are not UTF-8, which are shown as \ufffd. Name their encoding.`);
      texts[number - 1] = decoded ?? text.replace(/[\x80-\xfd\xff]/g, '\ufffd');
      size += text.length;
    }
    if (size > maxRecordSize) break;
  }
  close();
  const source = texts.join('\n');
  if (size > maxRecordSize || !isLayout(source)) throw new FormError(name, form);
  const plan = planEquates(source, layout);
  return { ...plan, notes: [...notes, ...plan.notes] };
}
