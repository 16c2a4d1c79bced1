import { compareText } from '../../base/values/collections.js';
import { arrayDepthOf, type ScalarField } from '../../definition/field-tree.js';
import type { MarkedItem } from '../audit/marked-item.js';
import { readItemAttributes, isPickItemType, type ItemAttributes } from '../dictionary/items/item-attributes.js';
import type { StoredItem } from '../dictionary/items/parse-item.js';
import { compareStoredFormToItem, describeStoredForm } from '../diff/dictionary-conversion.js';
import { readDictionaryFacts, type DictionaryFacts } from '../diff/dictionary-facts.js';
import { snapshotOf, type FieldSnapshot } from '../diff/snapshot.js';
import { withHiddenFields, type FieldPair, type MigrationPlan } from './plan.js';

/** A dictionary item that would misread the records once they are migrated. */
interface StaleItem {
  readonly id: string;
  /** What must be done, as sentences. */
  readonly changes: readonly string[];
}

/** What a migration means for a file's dictionary. */
export interface StaleDictionary {
  /** The items that must be changed. An item that already fits the new layout is left out. */
  readonly items: readonly StaleItem[];
  /**
   * The ids of the items whose index, if they have one, must be made again. An index keeps a copy of its item from when
   * it was made, so this includes items that already fit the new layout.
   */
  readonly indexes: readonly string[];
}

const depthNames = ['single-valued', 'multivalued', 'multi-subvalued'];

/** How many levels of marks a field's attribute has. */
const markDepthOf = ({ trail, value, subvalue }: ScalarField): number =>
  arrayDepthOf(trail) + Math.sign(value) + Math.sign(subvalue);

const isItemOf = (field: ScalarField, item: StoredItem): boolean =>
  field.definition.dictionary?.toUpperCase() === item.id.toUpperCase();

/** Returns a field's dictionary items, whether they still point at its old attribute or already at its new one. */
function itemsDescribing({ from, to }: FieldPair, plan: MigrationPlan, facts: DictionaryFacts): StoredItem[] {
  // An attribute's items count as updated if the field that moves into the attribute has its own `dictionary` item
  // there already. After two fields swap places, nothing else tells updated items from old ones.
  const isUpdated = (attribute: number): boolean =>
    plan.pairs.some(
      (pair) =>
        pair.to.attribute === attribute &&
        pair.from.attribute !== attribute &&
        facts.itemsAt(attribute).some((item) => isItemOf(pair.to, item)),
    );
  const wasFree = !plan.pairs.some((pair) => pair.from.attribute === to.attribute);
  const attributes = new Set([
    ...(isUpdated(from.attribute) ? [] : [from.attribute]),
    ...(wasFree || isUpdated(to.attribute) ? [to.attribute] : []),
  ]);
  const isOfAnother = (item: StoredItem): boolean =>
    !isItemOf(to, item) && plan.after.scalars.some((field) => isItemOf(field, item));
  return [...attributes].flatMap((attribute) => facts.itemsAt(attribute)).filter((item) => !isOfAnother(item));
}

/** Returns what must be changed in one item, as sentences. `forms` has the field's old snapshot and its new one. */
function changesNeededBy(
  item: StoredItem,
  pair: FieldPair,
  forms: readonly FieldSnapshot[],
  facts: DictionaryFacts,
): string[] {
  const { from, to } = pair;
  const [was, is] = forms;
  if (!was || !is) return [];
  const changes: string[] = [];
  if (item.attribute !== to.attribute)
    changes.push(`Change its attribute from ${item.attribute} to ${to.attribute}, where '${to.name}' is.`);
  if (from.value !== to.value || from.subvalue !== to.subvalue)
    changes.push(`Check which value it takes: '${to.name}' moves from ${was.path} to ${is.path}.`);

  const otherForm =
    describeStoredForm(was) === describeStoredForm(is) ? undefined : compareStoredFormToItem(is, item, facts);
  // A synonym with no conversion shows the stored text, whatever its form.
  if (otherForm?.id === item.id && !otherForm.isHarmless)
    changes.push(`Change its conversion: '${to.name}' is ${describeStoredForm(is)}.`);
  if (to.cipher && !from.cipher) changes.push(`It gets ciphertext, since '${to.name}' is encrypted.`);

  const depth = markDepthOf(to);
  if (depth !== markDepthOf(from) && item.depth !== undefined && item.depth !== depth)
    changes.push(`Make it ${String(depthNames[depth])}, as '${to.name}' is.`);
  return changes;
}

/** The items and the attribute numbers that an item's expression or its A and F correlatives read. */
function referencesOf({ type, textAt, valuesAt }: ItemAttributes): { words: string[]; attributes: number[] } {
  const isExpression = /^[IV]/.test(type);
  const codes = isPickItemType(type) ? [...valuesAt(7), ...valuesAt(8)].filter((code) => /^[AF]/i.test(code)) : [];
  const source = (isExpression ? textAt(2) : codes.join(' ')).replace(/"[^"]*"|'[^']*'/g, ' ').toUpperCase();
  // In a correlative, a number without quotes is that of an attribute.
  const numbers = isExpression ? /@RECORD\s*[<,]\s*(\d+)/g : /(?:^[AF]S?|[^\w.])(\d+)/g;
  return {
    words: source.match(/[^\s<>()[\]{},;:=#+*/^!&|-]+|(?<=N\()[^)]+/g) ?? [],
    attributes: Array.from(source.matchAll(numbers), ([, number]) => Number(number)),
  };
}

/** Finds the dictionary items that a migration makes wrong, and the indexes that must be made again. */
export function findStaleItems(plan: MigrationPlan, dictionary: readonly MarkedItem[]): StaleDictionary {
  const facts = readDictionaryFacts(dictionary);
  const oldForms = snapshotOf(withHiddenFields(plan.before)).fields;
  const newForms = snapshotOf(withHiddenFields(plan.after)).fields;
  const stale = new Map<string, string[]>();
  const add = (id: string, changes: readonly string[]): void => {
    if (changes.length > 0) stale.set(id, [...(stale.get(id) ?? []), ...changes]);
  };

  const indexes = new Set<string>();
  const reshaped = new Map<number, FieldPair>();
  for (const pair of plan.pairs) {
    const forms = [oldForms[pair.from.name], newForms[pair.to.name]].filter((form) => form !== undefined);
    if (pair.moves || new Set(forms.map(describeStoredForm)).size > 1) reshaped.set(pair.from.attribute, pair);
    for (const item of itemsDescribing(pair, plan, facts)) {
      add(item.id, changesNeededBy(item, pair, forms, facts));
      if (pair.moves || markDepthOf(pair.from) !== markDepthOf(pair.to)) indexes.add(item.id);
    }
  }

  const references = dictionary.map(readItemAttributes).map((item) => ({ id: item.id, ...referencesOf(item) }));
  for (const { id, attributes } of references)
    for (const attribute of new Set(attributes)) {
      const field = reshaped.get(attribute)?.to.name;
      if (field !== undefined)
        add(id, [`Check it: it reads attribute ${attribute} by number, and '${field}' changes.`]);
    }
  const usersOf = (used: string): string[] =>
    references.filter(({ words }) => words.includes(used.toUpperCase())).map(({ id }) => id);
  // An item that refers to a stale item is stale too. Iterating a map or a set also visits the entries that are added
  // during the loop, so these loops follow a chain of references to its end.
  for (const used of stale.keys()) {
    indexes.add(used);
    for (const id of usersOf(used)) if (!stale.has(id)) add(id, [`Check it and compile it again: it uses ${used}.`]);
  }
  for (const used of indexes) for (const id of usersOf(used)) indexes.add(id);

  return {
    items: Array.from(stale, ([id, changes]) => ({ id, changes })).sort((a, b) => compareText(a.id, b.id)),
    indexes: [...indexes].sort(compareText),
  };
}
