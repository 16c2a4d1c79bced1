import { groupBy } from '../../base/values/collections.js';
import { joinAndTruncate } from '../audit/wording.js';
import { buildDefinition, type Imported } from './build-definition.js';
import type { Guesser } from './sampling/guesser.js';
import { makeGuesses } from './sampling/guesses.js';
import { notesOnFilterConversions } from './items/query-traits.js';
import type { SampledPlan } from './sampling/sampler.js';

/**
 * Runs the last steps of every import: makes the guesses, gathers the notes and builds the definition. Doubts about the
 * sample come first among the notes.
 */
export function finishImport(sampled: SampledPlan, guesser: Guesser, fileNames: readonly string[]): Imported {
  const plan = makeGuesses(sampled, guesser, fileNames);
  const mapped = new Set(plan.columns.map(({ attribute }) => attribute));
  const unmapped = [...plan.associations].filter(([attribute]) => !mapped.has(attribute));
  const unmappedNotes = Array.from(
    groupBy(unmapped, ([, name]) => name),
    ([name, group]) =>
      `${name}: no item maps attribute ${joinAndTruncate(group.map(([attribute]) => String(attribute)))} of this association, which therefore won't move with its rows.`,
  );
  const queryNotes = notesOnFilterConversions([...plan.columns, ...plan.virtuals]);
  const notes = [...sampled.doubts, ...plan.notes, ...unmappedNotes, ...queryNotes, ...guesser.notes()];
  return buildDefinition({ ...plan, notes });
}
