import { importDictionary, type DictionaryItem } from '../../../src/dictionary.js';
import { mv } from '../../support/records.js';

export const itemsOf = (items: Record<string, string>): DictionaryItem[] =>
  Object.entries(items).map(([_id, record]) => ({ _id, record: mv(record) }));
export const imported = (items: Record<string, string>, ...sample: string[]) =>
  importDictionary(itemsOf(items), { sample: itemsOf({ ...(sample as object) }) });
export const field = (path: number, dictionary: string, more = {}): object => ({
  type: 'string',
  path,
  dictionary,
  ...more,
});
export const times = (count: number, record: string): string[] => new Array<string>(count).fill(record);
