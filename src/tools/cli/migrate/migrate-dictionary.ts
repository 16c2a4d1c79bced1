import { messageOf } from '../../../base/issues/describe-value.js';
import type { RecordStore } from '../../../odm/stores/record-store.js';
import type { MigrationPlan } from '../../migrate/plan.js';
import { findStaleItems, type StaleDictionary } from '../../migrate/stale-items.js';
import { dictionaryNameOf, readStoreFile } from '../input/read-store.js';
import { readAllItems } from '../input/sources.js';
import type { Terminal } from '../terminal.js';

/** What must change in a file's dictionary together with its records. */
export interface DictionaryChanges extends StaleDictionary {
  /** Why the dictionary was not checked, if it was not. */
  readonly unchecked?: string;
}

const nothing: StaleDictionary = { items: [], indexes: [] };

/**
 * Finds the dictionary items and indexes that the migration makes out of date. A store need not offer dictionaries, so
 * if the dictionary can't be read, this returns the reason in `unchecked` and does not throw.
 */
export async function findDictionaryChanges(
  store: RecordStore,
  file: string,
  plan: MigrationPlan,
  terminal: Terminal,
): Promise<DictionaryChanges> {
  const name = dictionaryNameOf(file);
  if (name === file || plan.pairs.every(({ changes }) => changes.length === 0)) return nothing;
  try {
    const dictionary = await readAllItems(readStoreFile(store, name, terminal));
    if (dictionary.length === 0) return { ...nothing, unchecked: `${name} has no items.` };
    return findStaleItems(plan, dictionary);
  } catch (error) {
    return { ...nothing, unchecked: messageOf(error) };
  }
}

/**
 * Returns the report's lines about the dictionary. A store can't list a file's indexes, but an index is named after its
 * dictionary item, so the report gives the possible names and asks the user to check them with LIST.INDEX.
 */
export function describeDictionaryChanges({ items, indexes, unchecked }: DictionaryChanges): string[] {
  if (unchecked !== undefined) return [`note: The dictionary was not checked. ${unchecked}`];
  if (indexes.length === 0) return [];
  return [
    ...items.map(({ id, changes }) => `dictionary: ${id}: ${changes.join(' ')}`),
    `indexes: ${indexes.join(', ')}: delete each of these that LIST.INDEX shows. Create and build it again once its item is changed.`,
  ];
}
