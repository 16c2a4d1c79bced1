// How ids become file names, in QM's scheme. No name that it gives starts with a dot or holds a separator.

const special = '*,=><%/+:;?\\"';
const letters = 'ACEGLPSVXYZBQ';

export function toFileName(id: string): string {
  return id
    .replace(/[*,=><%/+:;?\\"]/g, (character) => `%${letters.charAt(special.indexOf(character))}`)
    .replace(/^[.~]/, (character) => (character === '.' ? '%d' : '%t'));
}

/** The id that a file name stands for, or `undefined` if no id gives that name. */
export function fromFileName(name: string): string | undefined {
  const id = name.replace(/^%[dt]|%[ACEGLPSVXYZBQ]/g, (escape) => {
    if (escape === '%d') return '.';
    return escape === '%t' ? '~' : special.charAt(letters.indexOf(escape.charAt(1)));
  });
  return toFileName(id) === name ? id : undefined;
}
