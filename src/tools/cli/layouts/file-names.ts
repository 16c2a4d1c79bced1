import { basename, resolve } from 'node:path';

// Works out from a name on disk, such as `D_ORDERS` or `ORDERS.jsonl`, which MultiValue file it belongs to.

const extensions = /(\.(jsonl?|ndjson|xml|txt|[ct]sv))+$/i;
const dictionaryAffix = /^(D_|I_F\.|DICT[. ])(?=.)|(?<=.)(\]D|\.(dict?|table|h|inc))$/i;

/**
 * Returns the MultiValue file that a name in a folder belongs to, and whether the name is that of its dictionary.
 * `D_ORDERS` and `ORDERS.DICT.jsonl` are the dictionary of `ORDERS`, and `ORDERS.jsonl` is its records.
 */
export function parseFolderEntryName(entry: string): { readonly file: string; readonly isDictionary: boolean } {
  const stem = entry.replace(extensions, '');
  const isDictionary = dictionaryAffix.test(stem);
  return { file: stem.replace(isDictionary ? dictionaryAffix : /(?<=.)\.DATA$/i, ''), isDictionary };
}

export const isIncludeName = (entry: string): boolean => /^I_F\.|\.(table|h|inc)$/i.test(entry.replace(extensions, ''));

/** Returns the T24 application that a .FIELDS routine defines, as `BOX` for `BOX.FIELDS.b`, or else `undefined`. */
export const applicationOfRoutine = (entry: string): string | undefined =>
  /^(.+)\.FIELD(?:S|\.DEFINITIONS)(?:\.b|\.txt)?$/i.exec(entry)?.[1];

export const multiValueFileNameOf = (path: string): string =>
  path === '-' ? '' : parseFolderEntryName(basename(resolve(path))).file;

/**
 * Returns the default for `--name`: the path's last name, without its dictionary prefix or its extensions. This strips
 * fewer affixes than `parseFolderEntryName`, and must stay so: users' programs import the generated schema by this name.
 */
export function defaultSchemaNameOf(path: string): string {
  return path === '-'
    ? ''
    : basename(resolve(path)).replace(
        /^(D_|I_F\.|DICT\.)|(\.(dict?|jsonl?|ndjson|txt|[ct]sv|h|inc))+$|\.(table|xml)$/gi,
        '',
      );
}
