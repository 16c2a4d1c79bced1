// How record ids become file names, in QM's scheme: the id `A/B` is the file `A%SB`. The names never start with a dot
// or hold a path separator.

// Each character of `escapedCharacters` is written as `%` and the letter at the same index of `escapeLetters`.
const escapedCharacters = '*,=><%/+:;?\\"';
const escapeLetters = 'ACEGLPSVXYZBQ';

export function toFileName(id: string): string {
  return id
    .replace(/[*,=><%/+:;?\\"]/g, (character) => `%${escapeLetters.charAt(escapedCharacters.indexOf(character))}`)
    .replace(/^[.~]/, (character) => (character === '.' ? '%d' : '%t'));
}

/** The id that a file name stands for, or `undefined` if no id gives that name. */
export function fromFileName(name: string): string | undefined {
  const id = name.replace(/^%[dt]|%[ACEGLPSVXYZBQ]/g, (escape) => {
    if (escape === '%d') return '.';
    return escape === '%t' ? '~' : escapedCharacters.charAt(escapeLetters.indexOf(escape.charAt(1)));
  });
  return toFileName(id) === name ? id : undefined;
}
