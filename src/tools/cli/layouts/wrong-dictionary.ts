import { readdirSync } from 'node:fs';
import type { MarkedItem } from '../../audit/marked-item.js';
import { suspectDictionary } from '../../audit/suspect-export.js';
import { countOf } from '../../audit/wording.js';
import { attributesOf } from '../../dictionary/items/item-attributes.js';
import type { DictionaryPlan } from '../../dictionary/items/plan-dictionary.js';
import { readEntryName } from './file-names.js';
import { displayName, isFolder, type InputContext } from '../input/input.js';
import { CommandError } from '../terminal.js';

const mostSkipsShown = 3;
const typeCode = /^([DIVASXQ][A-Z]?|PH)\b/;

/** Refuses with one message what was given as a dictionary and is something else, instead of a note for each item. */
export async function refuseWrongDictionary(
  path: string,
  items: readonly MarkedItem[],
  { columns, unreadable }: DictionaryPlan,
  { store }: InputContext,
): Promise<void> {
  const name = displayName(path);
  if (columns.length === 0 && !store && (await isFolder(path))) {
    const entry = readdirSync(path)
      .sort()
      .find((candidate) => readEntryName(candidate).isDictionary);
    if (entry !== undefined)
      throw new CommandError(
        `${name} is a folder of dictionaries, such as ${entry}. Name one, or use generate with --all and --out.`,
      );
  }
  const [suspicion] = columns.length === 0 ? suspectDictionary(items) : [];
  if (suspicion !== undefined) throw new CommandError(`${name} maps no attribute. ${suspicion}`);

  if (unreadable <= mostSkipsShown || unreadable * 2 <= items.length) return;
  // A record that starts with a name such as Ann can pass for an A item.
  if (columns.length > 0 && items.some((item) => typeCode.test(attributesOf(item).type))) return;
  throw new CommandError(
    `${name} seems to hold records, not a dictionary: ${countOf(unreadable, 'item')} of ${items.length.toLocaleString('en')} can't be read as fields. Give the file's dictionary, and the records as --sample.`,
  );
}
