// Uses a file's indexes to find the candidates for a filter: a short list of ids that includes every matching record,
// and perhaps others. The query sentence is then run over the candidates alone.

import { batchesOf, groupBy } from '../../../base/values/collections.js';
import { isGroup, flattenGroup, type Condition } from '../../../odm/query/conditions.js';
import type { AttributeTest } from '../../../odm/query/sentence/select-plan.js';
import type { QmFile } from '../files.js';
import type { QmIndex } from './file-indexes.js';
import { keyTestOf, mayBeOutOfOrder, mayMatchUnindexedRecords, type IndexKeyTest } from './key-tests.js';
import { filterKeys, readIdsUnderKeys, isIndexComplete, keysAtOnce, type KeyList } from './read-index.js';

/** What one select knows of a file's indexes. */
export interface IndexedFile {
  readonly file: QmFile;
  readonly indexes: readonly QmIndex[];
  /** Returns the keys of an index. They are read from QM only once in each select. */
  readonly keysOf: (index: QmIndex) => Promise<KeyList>;
  /** The most candidates that are worth using. Naming more ids in a sentence takes longer than scanning the file. */
  readonly mostIds: number;
}

/** Some keys of one index. The records under those keys are candidates. */
interface Lookup {
  readonly index: QmIndex;
  readonly keys: readonly string[];
  /** `keys` as a fraction of all the index's keys. It estimates the fraction of the records that they lead to. */
  readonly share: number;
}

/** The longest value, in bytes, that is looked up in an index. QM leaves a key of over 255 bytes out of an index. */
const longestKey = 200;

/**
 * Turns a comparison into a test of index keys. Returns `undefined` if the compared value can't be a key, because it is
 * too long, holds a mark or can't be encoded.
 */
export function keyTestIfValueCanBeKey(
  { charset }: QmFile,
  index: QmIndex,
  test: AttributeTest,
): IndexKeyTest | undefined {
  const bytes = charset.encode(test.text);
  // A multivalued index splits its keys at the text mark, which is a letter in some encodings.
  const hasMark = /[\uf8fb-\uf8ff]/.test(test.text) || /[\xfb-\xff]/.test(bytes ?? '');
  const canBeKey = bytes !== undefined && bytes.length <= longestKey && !hasMark;
  return canBeKey ? keyTestOf(index, test, bytes) : undefined;
}

/**
 * Finds the keys of an index that pass `holds`. Returns `undefined` if they are too many, or if the index may lack a
 * matching record.
 */
async function findMatchingIndexKeys(
  indexed: IndexedFile,
  index: QmIndex,
  holds: IndexKeyTest,
): Promise<Lookup[] | undefined> {
  if (mayMatchUnindexedRecords(index, holds)) return undefined;
  const all = await indexed.keysOf(index);
  const { keys, total } = filterKeys(all, holds);
  if (keys.length > indexed.mostIds || mayBeOutOfOrder(index, all)) return undefined;
  // An index that was once out of order may list a key twice. Only one of the two entries can be looked up, so the
  // other's records would be missed.
  if (new Set(keys).size < keys.length) return undefined;
  return [{ index, keys, share: keys.length / total }];
}

/**
 * Groups comparisons by the index on their attribute, as tests of its keys. `hasOthers` is true if some comparison has
 * no index, or can't use it.
 */
function groupKeyTestsByIndex(
  { file, indexes }: IndexedFile,
  tests: readonly AttributeTest[],
): { byIndex: [QmIndex, IndexKeyTest[]][]; hasOthers: boolean } {
  const usable = tests.flatMap((test) => {
    const index = indexes.find(({ attribute }) => attribute === test.attribute);
    const holds = index && keyTestIfValueCanBeKey(file, index, test);
    return index && holds ? [{ index, holds }] : [];
  });
  const groups = [...groupBy(usable, ({ index }) => index)];
  return {
    byIndex: groups.map(([index, group]) => [index, group.map(({ holds }) => holds)]),
    hasOthers: usable.length < tests.length,
  };
}

const totalShareOfKeys = (lookups: readonly Lookup[]): number => lookups.reduce((sum, { share }) => sum + share, 0);
const isTest = (part: Condition<AttributeTest>): part is AttributeTest => !isGroup(part);

/**
 * Returns the lookups for conditions joined by OR, or `undefined` unless every one of the conditions can use an index.
 */
async function indexLookupsForOr(
  indexed: IndexedFile,
  members: readonly Condition<AttributeTest>[],
): Promise<Lookup[] | undefined> {
  const { byIndex, hasOthers } = groupKeyTestsByIndex(indexed, members.filter(isTest));
  if (hasOthers) return undefined;
  const parts: (Lookup[] | undefined)[] = [];
  for (const [index, tests] of byIndex)
    parts.push(await findMatchingIndexKeys(indexed, index, (key) => tests.some((holds) => holds(key))));
  for (const group of members.filter(isGroup)) parts.push(await indexLookupsFor(indexed, group));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

/**
 * Returns the lookups for conditions joined by AND. The candidates of any one condition include every match, so this
 * picks the condition that passes the smallest share of its index's keys.
 */
async function indexLookupsForAnd(
  indexed: IndexedFile,
  members: readonly Condition<AttributeTest>[],
): Promise<Lookup[] | undefined> {
  const choices: (Lookup[] | undefined)[] = [];
  for (const [index, tests] of groupKeyTestsByIndex(indexed, members.filter(isTest)).byIndex) {
    // Tests on a multivalued attribute can't be merged into one: a record with the values 1 and 9 meets both `> 5` and
    // `< 3`, although no single key does.
    const together: IndexKeyTest[] = index.isMultivalued ? tests : [(key) => tests.every((holds) => holds(key))];
    for (const holds of together) choices.push(await findMatchingIndexKeys(indexed, index, holds));
  }
  for (const group of members.filter(isGroup)) choices.push(await indexLookupsFor(indexed, group));
  return choices.filter((choice) => choice !== undefined).sort((a, b) => totalShareOfKeys(a) - totalShareOfKeys(b))[0];
}

function indexLookupsFor(indexed: IndexedFile, where: Condition<AttributeTest>): Promise<Lookup[] | undefined> {
  return isGroup(where) && where.join === 'or'
    ? indexLookupsForOr(indexed, flattenGroup(where, 'or'))
    : indexLookupsForAnd(indexed, flattenGroup(where, 'and'));
}

/**
 * Returns ids that include every record that meets `where`, or `undefined` if the indexes can't give a list that is
 * both complete and short.
 */
export async function findCandidateIds(
  indexed: IndexedFile,
  where: Condition<AttributeTest>,
): Promise<string[] | undefined> {
  const { file, mostIds } = indexed;
  const lookups = await indexLookupsFor(indexed, where);
  if (lookups === undefined) return undefined;
  const ids = new Set<string>();
  for (const { index, keys } of lookups) {
    for (const batch of batchesOf(keys, keysAtOnce)) {
      const found = await readIdsUnderKeys(file, index, batch);
      if (found === undefined) return undefined;
      for (const id of found.flat()) ids.add(id);
      if (ids.size > mostIds) return undefined;
    }
  }
  // This check comes last, since it may have to scan the file.
  for (const { index } of lookups) if (!(await isIndexComplete(file, index))) return undefined;
  return [...ids];
}
