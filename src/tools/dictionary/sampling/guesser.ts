import { listOf } from '../../audit/wording.js';
import { remark, type Note } from '../notes.js';

/** Makes guesses if it was asked to. Either way, a note tells of each kind. */
export interface Guesser {
  /** Offers a guess about `subject`, and says whether to make it. `outcome` follows "would be". */
  offer(subject: string, outcome: string): boolean;
  notes(): Note[];
}

export function createGuesser(isAsked: boolean): Guesser {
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
          ? remark(all.join(', '), `${outcome}, as a guess.`)
          : remark(listOf(all), `with --guess, would be ${outcome}.`),
      ),
  };
}
