import { groupBy } from '../../../base/values/collections.js';
import { listOf } from '../../audit/wording.js';
import type { Guesser } from '../sampling/guesser.js';
import { camelCase } from '../names.js';
import { remark, textOf, type Remark, type Note } from '../notes.js';
import type { StoredItem } from './parse-item.js';
import type { Named } from '../plan.js';

/** What becomes of the items of one attribute. */
export interface Choice {
  /** The item that describes the attribute, with the id to name it from and the item to query it by. */
  readonly chosen: StoredItem;
  /** Those that show something else, and so are keys for queries. */
  readonly derived: readonly Named[];
}

export const isGeneric = (id: string): boolean => /^\W*[AF]?\d+$/i.test(id);
const wordsIn = (id: string): number => id.match(/\p{L}+|\d+/gu)?.length ?? Infinity;
const typeOf = (item: StoredItem): string => JSON.stringify(item.stored);

export const synonymNote = (id: string, others: readonly string[], attribute: number | string): Remark =>
  remark(
    id,
    `stands for ${listOf(others)} too, which map attribute ${attribute} as well.`,
    'each stands for the other names of its attribute too.',
  );

/** Prefers an item that gives a type, then the type that most give, then one that shows the whole value, then a real name. */
export function chooseSynonym(group: readonly [StoredItem, ...StoredItem[]], guesser: Guesser, notes: Note[]): Choice {
  const types = groupBy(
    group.filter((item) => item.stored.type !== 'string'),
    typeOf,
  );
  const votes = (item: StoredItem): number => types.get(typeOf(item))?.length ?? 0;
  const byMerit = (a: StoredItem, b: StoredItem): number =>
    Number(a.yieldsName) - Number(b.yieldsName) ||
    votes(b) - votes(a) ||
    Number(a.isPartial) - Number(b.isPartial) ||
    Number(isGeneric(a.id)) - Number(isGeneric(b.id));
  const ranked = [...group].sort(byMerit);
  let [chosen = group[0]] = ranked;

  const [plainest = chosen] = ranked
    .filter((item) => byMerit(item, chosen) === 0 && typeOf(item) === typeOf(chosen))
    .sort((a, b) => wordsIn(a.id) - wordsIn(b.id));
  if (plainest !== chosen && guesser.offer(`${chosen.id} (as ${plainest.id})`, 'named from the plainest synonym'))
    chosen = plainest;

  // An item that shows a date's year says that it is a date, but is no name for it, and no item to query it by.
  const showsPart = chosen.stored.type === 'ISOCalendarDate' && chosen.result.type === 'string';
  const whole = showsPart ? ranked.find((item) => item.query?.isPlain) : undefined;
  if (whole !== undefined) chosen = { ...whole, stored: chosen.stored };

  const others = ranked.filter((item) => item.id !== chosen.id);
  const synonyms = others.filter((item) => item.correlative !== 'derives');
  if (synonyms.some((item) => !isGeneric(item.id)) || types.size > 1) {
    const note = synonymNote(
      chosen.id,
      synonyms.map((item) => item.id),
      chosen.attribute,
    );
    notes.push(types.size > 1 ? `${textOf(note)} Their conversions disagree, so check its type.` : note);
  }
  if (chosen.stored.type === 'string' && chosen.result.type !== 'string') {
    notes.push(
      `${chosen.id}: a string, since its conversion describes what another code works out, and not what attribute ${chosen.attribute} stores. Check its name.`,
    );
  }

  // Failing one of the same type, an item with no code at all compares what is stored.
  const queried =
    [chosen, ...synonyms].find(
      (item) => item.correlative === 'none' && typeOf(item) === typeOf(chosen) && (item === chosen || !item.isPartial),
    ) ?? synonyms.find((item) => item.query?.isPlain);
  if (queried === undefined) {
    notes.push(
      `${chosen.id}: it has a code in attribute 8, so a query on it compares what is shown, and not what is stored. Give the field a dictionary item without one.`,
    );
  }
  const { dictionary, query } = queried ?? chosen;
  return {
    chosen: { ...chosen, id: nameFor(chosen, ranked, guesser), dictionary, query },
    derived: others
      .filter((item) => item.correlative === 'derives')
      .map((item) => ({ ...item, stored: item.result, yieldsName: true })),
  };
}

/** An id such as `F1` says nothing. A heading may, or the id of a synonym. */
function nameFor({ id, heading }: StoredItem, group: readonly StoredItem[], guesser: Guesser): string {
  if (!isGeneric(id)) return id;
  const synonyms = group.filter((item) => item.correlative !== 'derives');
  const better = [heading, ...synonyms.map((item) => item.heading), ...synonyms.map((item) => item.id)].find(
    (text) => !isGeneric(text) && /^\p{L}.{0,40}$/u.test(camelCase(text)),
  );
  return better !== undefined && guesser.offer(id, 'named from a heading or a synonym') ? better : id;
}
