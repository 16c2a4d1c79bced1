import { batchesOf, groupBy } from '../../../base/values/collections.js';
import { isGroup, membersOf, type Condition } from '../../../odm/query/conditions.js';
import type { AttributeTest } from '../../../odm/query/sentence/select-plan.js';
import type { QmFile } from '../files.js';
import type { QmIndex } from './file-indexes.js';
import { keyTestOf, mayBeOutOfOrder, reachesMissingRecords, type KeyTest } from './key-tests.js';
import { filterKeys, idsUnder, isWhole, keysAtOnce, type KeyList } from './read-index.js';

/** What one select knows of a file's indexes. */
export interface IndexedFile {
  readonly file: QmFile;
  readonly indexes: readonly QmIndex[];
  /** The keys of an index, which are read once for a select. */
  readonly keysOf: (index: QmIndex) => Promise<KeyList>;
  /** From this many records on, naming them in a sentence takes longer than a scan. */
  readonly mostIds: number;
}

/** Keys of one index, under which a part of the selected records is sure to be. */
interface Lookup {
  readonly index: QmIndex;
  readonly keys: readonly string[];
  /** The share of the index's keys that these are, which stands in for the share of the records. */
  readonly share: number;
}

/** QM leaves a key of over 255 bytes out of an index. */
const longestKey = 200;

/** The test of keys for one comparison, or `undefined` if the index can't hold the value that it wants. */
export function keyTestFor({ charset }: QmFile, index: QmIndex, test: AttributeTest): KeyTest | undefined {
  const bytes = charset.encode(test.text);
  // A multivalued index splits its keys at the text mark, which is a letter in some encodings.
  const hasMark = /[\uf8fb-\uf8ff]/.test(test.text) || /[\xfb-\xff]/.test(bytes ?? '');
  const canBeKey = bytes !== undefined && bytes.length <= longestKey && !hasMark;
  return canBeKey ? keyTestOf(index, test, bytes) : undefined;
}

async function lookUp(indexed: IndexedFile, index: QmIndex, holds: KeyTest): Promise<Lookup[] | undefined> {
  if (reachesMissingRecords(index, holds)) return undefined;
  const all = await indexed.keysOf(index);
  const { keys, total } = filterKeys(all, holds);
  if (keys.length > indexed.mostIds || mayBeOutOfOrder(index, all)) return undefined;
  // An index that was out of order once may have a key twice, and only one of the two can be looked up.
  if (new Set(keys).size < keys.length) return undefined;
  return [{ index, keys, share: keys.length / total }];
}

/** Sorts comparisons by the index of their attribute. Gives apart those that have none, or can't use it. */
function testsByIndex(
  { file, indexes }: IndexedFile,
  tests: readonly AttributeTest[],
): { byIndex: [QmIndex, KeyTest[]][]; hasOthers: boolean } {
  const usable = tests.flatMap((test) => {
    const index = indexes.find(({ attribute }) => attribute === test.attribute);
    const holds = index && keyTestFor(file, index, test);
    return index && holds ? [{ index, holds }] : [];
  });
  const groups = [...groupBy(usable, ({ index }) => index)];
  return {
    byIndex: groups.map(([index, group]) => [index, group.map(({ holds }) => holds)]),
    hasOthers: usable.length < tests.length,
  };
}

const shareOf = (lookups: readonly Lookup[]): number => lookups.reduce((sum, { share }) => sum + share, 0);
const isTest = (part: Condition<AttributeTest>): part is AttributeTest => !isGroup(part);

/** Every alternative needs an index. */
async function lookupsForAny(
  indexed: IndexedFile,
  members: readonly Condition<AttributeTest>[],
): Promise<Lookup[] | undefined> {
  const { byIndex, hasOthers } = testsByIndex(indexed, members.filter(isTest));
  if (hasOthers) return undefined;
  const parts: (Lookup[] | undefined)[] = [];
  for (const [index, tests] of byIndex)
    parts.push(await lookUp(indexed, index, (key) => tests.some((holds) => holds(key))));
  for (const group of members.filter(isGroup)) parts.push(await lookupsFor(indexed, group));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

/** Any one of the conditions will do, so the one with the smallest share is taken. */
async function lookupsForAll(
  indexed: IndexedFile,
  members: readonly Condition<AttributeTest>[],
): Promise<Lookup[] | undefined> {
  const choices: (Lookup[] | undefined)[] = [];
  for (const [index, tests] of testsByIndex(indexed, members.filter(isTest)).byIndex) {
    // Among several values, one may meet the lower end of a range and another the upper.
    const together: KeyTest[] = index.isMultivalued ? tests : [(key) => tests.every((holds) => holds(key))];
    for (const holds of together) choices.push(await lookUp(indexed, index, holds));
  }
  for (const group of members.filter(isGroup)) choices.push(await lookupsFor(indexed, group));
  return choices.filter((choice) => choice !== undefined).sort((a, b) => shareOf(a) - shareOf(b))[0];
}

function lookupsFor(indexed: IndexedFile, where: Condition<AttributeTest>): Promise<Lookup[] | undefined> {
  return isGroup(where) && where.join === 'or'
    ? lookupsForAny(indexed, membersOf(where, 'or'))
    : lookupsForAll(indexed, membersOf(where, 'and'));
}

/** Ids among which is every record that meets `where`, or `undefined` if the indexes can't give few enough. */
export async function findCandidates(
  indexed: IndexedFile,
  where: Condition<AttributeTest>,
): Promise<string[] | undefined> {
  const { file, mostIds } = indexed;
  const lookups = await lookupsFor(indexed, where);
  if (lookups === undefined) return undefined;
  const ids = new Set<string>();
  for (const { index, keys } of lookups) {
    for (const batch of batchesOf(keys, keysAtOnce)) {
      const found = await idsUnder(file, index, batch);
      if (found === undefined) return undefined;
      for (const id of found.flat()) ids.add(id);
      if (ids.size > mostIds) return undefined;
    }
  }
  // This comes last, since it may take a scan.
  for (const { index } of lookups) if (!(await isWhole(file, index))) return undefined;
  return [...ids];
}
