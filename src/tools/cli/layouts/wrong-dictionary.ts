import { readdirSync } from 'node:fs';
import type { MarkedItem } from '../../audit/marked-item.js';
import { damagedDictionaryWarnings } from '../../audit/suspect-export.js';
import { describeCount } from '../../audit/wording.js';
import { readItemAttributes } from '../../dictionary/items/item-attributes.js';
import type { DictionaryPlan } from '../../dictionary/items/plan-dictionary.js';
import { parseFolderEntryName } from './file-names.js';
import { displayName, isFolder, type InputContext } from '../input/input.js';
import { CommandError } from '../terminal.js';

const maxUnreadableTolerated = 3;
const typeCode = /^([DIVASXQ][A-Z]?|PH)\b/;

/**
 * Throws if the input that was given as a dictionary is something else, such as data records or a folder of
 * dictionaries. The user then gets one message, instead of a note for each item.
 */
export async function refuseIfNotDictionary(
  path: string,
  items: readonly MarkedItem[],
  { columns, unreadable }: DictionaryPlan,
  { store }: InputContext,
): Promise<void> {
  const name = displayName(path);
  if (columns.length === 0 && !store && (await isFolder(path))) {
    const entry = readdirSync(path)
      .sort()
      .find((candidate) => parseFolderEntryName(candidate).isDictionary);
    if (entry !== undefined)
      throw new CommandError(
        `${name} is a folder of dictionaries, such as ${entry}. Name one, or use generate with --all and --out.`,
      );
  }
  const [suspicion] = columns.length === 0 ? damagedDictionaryWarnings(items) : [];
  if (suspicion !== undefined) throw new CommandError(`${name} maps no attribute. ${suspicion}`);

  if (unreadable <= maxUnreadableTolerated || unreadable * 2 <= items.length) return;
  // Having columns does not prove that this is a dictionary, since a data record that starts with `Ann` can pass for an
  // A item. So at least one item must also have a proper type code.
  if (columns.length > 0 && items.some((item) => typeCode.test(readItemAttributes(item).type))) return;
  throw new CommandError(
    `${name} seems to hold records, not a dictionary: ${describeCount(unreadable, 'item')} of ${items.length.toLocaleString('en')} can't be read as fields. Give the file's dictionary, and the records as --sample.`,
  );
}
