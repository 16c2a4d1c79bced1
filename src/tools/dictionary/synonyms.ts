import { groupBy } from '../../base/values/collections.js';
import { listOf } from '../audit/wording.js';
import type { Guesser } from './guesser.js';
import { camelCase } from './names.js';
import type { StoredItem } from './parse-item.js';
import type { Named } from './plan.js';

/** What becomes of the items of one attribute. */
export interface Choice {
  /** The item that describes the attribute, with the id to name it from and the item to query it by. */
  readonly chosen: StoredItem;
  /** Those that show something else, and so are keys for queries. */
  readonly derived: readonly Named[];
}

const isGeneric = (id: string): boolean => /^\W*[AF]?\d+$/i.test(id);
const wordsIn = (id: string): number => id.match(/\p{L}+|\d+/gu)?.length ?? Infinity;
const typeOf = (item: StoredItem): string => JSON.stringify(item.stored);

/** Prefers an item that gives a type, then the type that most give, then one that shows the whole value, then a real name. */
export function chooseSynonym(
  group: readonly [StoredItem, ...StoredItem[]],
  guesser: Guesser,
  notes: string[],
): Choice {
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

  const others = ranked.filter((item) => item !== chosen);
  const synonyms = others.filter((item) => item.correlative !== 'derives');
  if (synonyms.some((item) => !isGeneric(item.id)) || types.size > 1) {
    const doubt = types.size > 1 ? ' Their conversions disagree, so check its type.' : '';
    notes.push(
      `${chosen.id}: stands for ${listOf(synonyms.map((item) => item.id))} too, which map attribute ${chosen.attribute} as well.${doubt}`,
    );
  }
  if (chosen.stored.type !== chosen.result.type) {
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

/** An id such as `F1` says nothing, and the heading may. */
function nameFor({ id, heading }: StoredItem, group: readonly StoredItem[], guesser: Guesser): string {
  if (!isGeneric(id)) return id;
  const named = group.filter((item) => item.correlative !== 'derives').map((item) => item.heading);
  const better = [heading, ...named].find((text) => !isGeneric(text) && /^\p{L}.{0,40}$/u.test(camelCase(text)));
  return better !== undefined && guesser.offer(id, 'named from the heading') ? better : id;
}
