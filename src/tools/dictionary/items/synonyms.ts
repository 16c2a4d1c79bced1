// Synonyms are dictionary items that map the same attribute. The schema gets one field for all of them.

import { groupBy } from '../../../base/values/collections.js';
import { joinAndTruncate } from '../../audit/wording.js';
import type { Guesser } from '../sampling/guesser.js';
import { camelCase } from '../names.js';
import { informationalNote, noteText, type Remark, type Note } from '../notes.js';
import type { StoredItem } from './parse-item.js';
import type { PlannedItem } from '../plan.js';

/** The outcome of choosing among the items that map one attribute. */
export interface SynonymChoice {
  /** The item that describes the attribute, with the id to name it from and the item to query it by. */
  readonly chosen: StoredItem;
  /**
   * The other items whose correlative derives a new value, such as a lookup. They go into the `dictionaries` option.
   */
  readonly derived: readonly PlannedItem[];
}

/** Whether an id is only an attribute number, such as `F1`, `A12` or `3`, and so says nothing of the data. */
export const isAttributeNumberId = (id: string): boolean => /^\W*[AF]?\d+$/i.test(id);
const countWords = (id: string): number => id.match(/\p{L}+|\d+/gu)?.length ?? Infinity;
const storedTypeKey = (item: StoredItem): string => JSON.stringify(item.stored);

export const synonymNote = (id: string, others: readonly string[], attribute: number | string): Remark =>
  informationalNote(
    id,
    `stands for ${joinAndTruncate(others)} too, which map attribute ${attribute} as well.`,
    'each stands for the other names of its attribute too.',
  );

/**
 * Chooses the item that describes an attribute. Pick's hidden X items come last. Among the rest, it prefers an item
 * whose conversion gives a type, then the type that most items give, then an item that shows the whole value, and then
 * an id that is a real name, unlike `F1`.
 */
export function chooseSynonym(
  group: readonly [StoredItem, ...StoredItem[]],
  guesser: Guesser,
  notes: Note[],
): SynonymChoice {
  const types = groupBy(
    group.filter((item) => item.stored.type !== 'string'),
    storedTypeKey,
  );
  const votes = (item: StoredItem): number => types.get(storedTypeKey(item))?.length ?? 0;
  const byMerit = (a: StoredItem, b: StoredItem): number =>
    Number(a.yieldsName) - Number(b.yieldsName) ||
    votes(b) - votes(a) ||
    Number(a.isPartial) - Number(b.isPartial) ||
    Number(isAttributeNumberId(a.id)) - Number(isAttributeNumberId(b.id));
  const ranked = [...group].sort(byMerit);
  let [chosen = group[0]] = ranked;

  const [plainest = chosen] = ranked
    .filter((item) => byMerit(item, chosen) === 0 && storedTypeKey(item) === storedTypeKey(chosen))
    .sort((a, b) => countWords(a.id) - countWords(b.id));
  if (plainest !== chosen && guesser.offer(`${chosen.id} (as ${plainest.id})`, 'named from the plainest synonym'))
    chosen = plainest;

  // An item with a code such as `DY4` proves that the attribute is a date, but shows only the year. Keep its type, and
  // take the name and the query item from a synonym that has no codes.
  const showsPart = chosen.stored.type === 'ISOCalendarDate' && chosen.result.type === 'string';
  const whole = showsPart ? ranked.find((item) => item.query?.isPlain) : undefined;
  if (whole !== undefined) chosen = { ...whole, stored: chosen.stored };

  const others = ranked.filter((item) => item.id !== chosen.id);
  const synonyms = others.filter((item) => item.correlative !== 'derives');
  if (synonyms.some((item) => !isAttributeNumberId(item.id)) || types.size > 1) {
    const note = synonymNote(
      chosen.id,
      synonyms.map((item) => item.id),
      chosen.attribute,
    );
    notes.push(types.size > 1 ? `${noteText(note)} Their conversions disagree, so check its type.` : note);
  }
  if (chosen.stored.type === 'string' && chosen.result.type !== 'string') {
    notes.push(
      `${chosen.id}: a string, since its conversion describes what another code works out, and not what attribute ${chosen.attribute} stores. Check its name.`,
    );
  }

  // Queries need an item that compares the stored value: one of the same type with no correlative, or else one with no
  // codes at all.
  const queried =
    [chosen, ...synonyms].find(
      (item) =>
        item.correlative === 'none' &&
        storedTypeKey(item) === storedTypeKey(chosen) &&
        (item === chosen || !item.isPartial),
    ) ?? synonyms.find((item) => item.query?.isPlain);
  if (queried === undefined) {
    notes.push(
      `${chosen.id}: it has a code in attribute 8, so a query on it compares what is shown, and not what is stored. Give the field a dictionary item without one.`,
    );
  }
  const { dictionary, query } = queried ?? chosen;
  return {
    chosen: { ...chosen, id: chooseTextForFieldName(chosen, ranked, guesser), dictionary, query },
    derived: others
      .filter((item) => item.correlative === 'derives')
      .map((item) => ({ ...item, stored: item.result, yieldsName: true })),
  };
}

/**
 * Returns the text to name the field from. That is the item's id, unless the id is like `F1` and guessing is on: then
 * it is the first usable heading, or the id of a synonym.
 */
function chooseTextForFieldName({ id, heading }: StoredItem, group: readonly StoredItem[], guesser: Guesser): string {
  if (!isAttributeNumberId(id)) return id;
  const synonyms = group.filter((item) => item.correlative !== 'derives');
  const better = [heading, ...synonyms.map((item) => item.heading), ...synonyms.map((item) => item.id)].find(
    (text) => !isAttributeNumberId(text) && /^\p{L}.{0,40}$/u.test(camelCase(text)),
  );
  return better !== undefined && guesser.offer(id, 'named from a heading or a synonym') ? better : id;
}
