import { joinAndTruncate } from '../../audit/wording.js';
import { informationalNote, type Note } from '../notes.js';

/**
 * Decides whether guesses are made, which they are only with the `guess` option. It also collects a note for each kind
 * of guess, which says what was guessed or what `--guess` would do.
 */
export interface Guesser {
  /**
   * Records a possible guess about the field `subject`, and returns whether to make it. `outcome` completes the
   * sentence "with --guess, would be …", as in `made a number`.
   */
  offer(subject: string, outcome: string): boolean;
  notes(): Note[];
}

export function createGuessRecorder(isAsked: boolean): Guesser {
  const subjects = new Map<string, string[]>();
  return {
    offer(subject, outcome) {
      const others = subjects.get(outcome);
      if (others === undefined) subjects.set(outcome, [subject]);
      else others.push(subject);
      return isAsked;
    },
    notes: () =>
      Array.from(subjects, ([outcome, all]) =>
        isAsked
          ? informationalNote(all.join(', '), `${outcome}, as a guess.`)
          : informationalNote(joinAndTruncate(all), `with --guess, would be ${outcome}.`),
      ),
  };
}
