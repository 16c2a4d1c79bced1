import { groupBy, compareText } from '../../../base/values/collections.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import type { PairCounter } from '../../audit/parallel.js';
import type { Depth } from '../../audit/shapes.js';
import { damagedDictionaryWarnings } from '../../audit/suspect-export.js';
import { joinAndTruncate } from '../../audit/wording.js';
import { findAssociations } from './associations.js';
import type { Guesser } from '../sampling/guesser.js';
import { readItemAttributes, isPickDictionary, isPickItemType, convertRevelationItems } from './item-attributes.js';
import { mostSeparateNotes, informationalNote, type Note } from '../notes.js';
import { parseItem, type Item, type StoredItem, type VirtualItem } from './parse-item.js';
import type { PlannedColumn, Plan } from '../plan.js';
import { justificationOf } from './query-traits.js';
import { notesForSkippedItems, takenForPointer, type SkipReason } from './skipped-items.js';
import { chooseSynonym, type SynonymChoice } from './synonyms.js';
import { findTranslations } from './translations.js';

export interface DictionaryPlan extends Plan {
  readonly items: readonly Item[];
  /** How many items are malformed, or repeat the id of another item. */
  readonly unreadable: number;
}

/** Works out a file's layout from its dictionary. The order of the items makes no difference. */
export function planSchemaFromDictionary(given: readonly MarkedItem[], guesser: Guesser): DictionaryPlan {
  const notes: Note[] = damagedDictionaryWarnings(given);
  const { items, unreadable } = parseItems(given, notes);
  const stored = items.filter((item) => item.kind === 'stored').sort((a, b) => a.attribute - b.attribute);
  const choices = [...groupBy(stored, (item) => item.attribute).values()].map((group) => ({
    group,
    ...chooseSynonym(group, guesser, notes),
  }));
  const planWith = (sample?: PairCounter): Plan => ({
    ...planColumns(items, choices, sample, [...notes]),
    idJustify: idJustificationOf(given),
  });
  return { ...planWith(), replanWithSample: planWith, items, unreadable };
}

/**
 * Makes a column of each attribute's chosen item, with its depth, its association and the files that it is looked up
 * in.
 */
function planColumns(
  items: readonly Item[],
  choices: readonly (SynonymChoice & { readonly group: readonly StoredItem[] })[],
  sample: PairCounter | undefined,
  notes: Note[],
): Plan {
  const stored = choices.flatMap(({ group }) => group);
  const virtuals = items.filter((item) => item.kind === 'virtual');
  const ids = new Map(choices.map(({ chosen }) => [chosen.attribute, chosen.id]));
  const associations = findAssociations(items, (attribute) => ids.get(attribute), sample, notes);
  const lookups = lookupFilesByAttribute(stored, virtuals);

  const ofUnknownDepth: string[] = [];
  const columns = choices.map(({ group, chosen }): PlannedColumn => {
    const { id, attribute } = chosen;
    const association = associations.get(attribute);
    const declared = group.flatMap((item) => item.depth ?? []).sort();
    const depth: Depth = declared.at(-1) ?? (association === undefined ? 0 : 1);
    if (declared.length === 0 && association === undefined) ofUnknownDepth.push(id);
    if (declared.length > 0 && declared[0] !== depth)
      notes.push(informationalNote(id, 'its items disagree on whether it is multivalued, so it is taken to be.'));
    if (depth === 0 && association !== undefined)
      notes.push(`${id}: declared single-valued, although ${association} lists it.`);
    if (chosen.pointOverrides && chosen.stored.dbDecimals !== undefined)
      notes.push(
        `${id}: its conversion lets a stored point override the scale, and dbDecimals does not. A sample shows whether any value has one.`,
      );
    const lookedUpIn = [...new Set(lookups.get(attribute)?.map(({ file }) => file))];
    return { ...chosen, depth, association, lookedUpIn };
  });
  if (ofUnknownDepth.length > 0)
    notes.push(
      informationalNote(
        joinAndTruncate(ofUnknownDepth),
        'the dictionary does not say if multivalued, so single-valued unless a sample shows otherwise.',
      ),
    );

  return {
    columns,
    virtuals: [...virtuals, ...choices.flatMap(({ derived }) => derived)],
    associations,
    idLookups: virtuals.flatMap((item) => (item.idLookup === undefined ? [] : { ...item, lookup: item.idLookup })),
    notes,
  };
}

/**
 * Returns `'right'` if the `@ID` item is right-justified. Other items for attribute 0 don't matter, because a query
 * that sorts by id always names `@ID`.
 */
function idJustificationOf(given: readonly MarkedItem[]): 'right' | undefined {
  const items = convertRevelationItems(given.filter(({ _id }) => _id.trim() === '@ID').map(readItemAttributes));
  return items.some((item) => justificationOf(item, isPickItemType(item.type)) === 'right') ? 'right' : undefined;
}

/** Parses the items in order of their ids. Malformed items and repeated ids are left out, with a note. */
function parseItems(given: readonly MarkedItem[], notes: Note[]): Pick<DictionaryPlan, 'items' | 'unreadable'> {
  const sorted = convertRevelationItems(
    [...given]
      .sort((a, b) => compareText(a._id.trim(), b._id.trim()) || compareText(a.record, b.record))
      .map(readItemAttributes),
  );
  const isPick = isPickDictionary(sorted);
  const items: Item[] = [];
  const skipped: { id: string; reason: SkipReason }[] = [];
  const repeated: string[] = [];
  for (const item of sorted.map((attributes) => parseItem(attributes, isPick))) {
    if (item.kind === 'skipped') {
      if (item.reason !== undefined) skipped.push({ id: item.id, reason: item.reason });
    } else if (item.id === items.at(-1)?.id) repeated.push(item.id);
    else items.push(item);
    if ('heading' in item && /\p{Cs}/u.test(item.heading))
      notes.push(`${item.id}: its heading has bytes that are not UTF-8. Name their encoding.`);
  }
  for (const note of notesForSkippedItems(skipped)) notes.push(note);
  if (repeated.length > mostSeparateNotes) notes.push(`Skipped a second item for each of ${repeated.join(', ')}.`);
  else for (const id of repeated) notes.push(`Skipped a second item named ${id}.`);
  const malformed = skipped.filter(({ reason }) => reason.problem !== takenForPointer);
  return { items, unreadable: malformed.length + repeated.length };
}

/** Returns, by attribute, the files in which a `T` code or a `TRANS` looks up the value of that attribute. */
function lookupFilesByAttribute(
  stored: readonly StoredItem[],
  virtuals: readonly VirtualItem[],
): Map<number | undefined, { readonly file: string }[]> {
  const attributeById = new Map(
    stored.filter((item) => item.correlative !== 'derives').map((item) => [item.id, item.attribute]),
  );
  const translated = virtuals
    .flatMap(({ expression }) => findTranslations(expression))
    .map(({ file, key }) => ({ file, attribute: typeof key === 'number' ? key : attributeById.get(key) }));
  const coded = stored.flatMap(({ lookup, attribute }) =>
    lookup === undefined ? [] : { file: lookup.file, attribute },
  );
  return groupBy([...coded, ...translated], ({ attribute }) => attribute);
}
