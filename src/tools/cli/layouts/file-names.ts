import { basename, resolve } from 'node:path';

// How the dictionary and the records of a file are named when they lie in one folder.

const extensions = /(\.(jsonl?|ndjson|xml|txt|[ct]sv))+$/i;
const dictionaryMark = /^(D_|I_F\.|DICT[. ])(?=.)|(?<=.)(\]D|\.(dict?|table|h|inc))$/i;

/** The file that an entry of a folder belongs to, and whether its name marks it as the dictionary. */
export function readEntryName(entry: string): { readonly file: string; readonly isDictionary: boolean } {
  const stem = entry.replace(extensions, '');
  const isDictionary = dictionaryMark.test(stem);
  return { file: stem.replace(isDictionary ? dictionaryMark : /(?<=.)\.DATA$/i, ''), isDictionary };
}

export const isIncludeName = (entry: string): boolean => /^I_F\.|\.(table|h|inc)$/i.test(entry.replace(extensions, ''));

/** The application whose routine has this name, if it is the name of one. */
export const applicationOfRoutine = (entry: string): string | undefined =>
  /^(.+)\.FIELD(?:S|\.DEFINITIONS)(?:\.b|\.txt)?$/i.exec(entry)?.[1];

export const fileNameOf = (path: string): string => (path === '-' ? '' : readEntryName(basename(resolve(path))).file);

/** The name to export by default. Programs import it, so it strips only what it always has, whatever else is known. */
export function exportNameOf(path: string): string {
  return path === '-'
    ? ''
    : basename(resolve(path)).replace(
        /^(D_|I_F\.|DICT\.)|(\.(dict?|jsonl?|ndjson|txt|[ct]sv|h|inc))+$|\.(table|xml)$/gi,
        '',
      );
}
