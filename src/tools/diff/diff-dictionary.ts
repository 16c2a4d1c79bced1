import type { Item, StoredItem } from '../dictionary/items/parse-item.js';
import { isObject } from '../../base/values/guards.js';
import { worstFirst, type Finding } from './change.js';
import { compareArraysToAssociations } from './dictionary-associations.js';
import { compareStoredFormToItem, describeStoredForm } from './dictionary-conversion.js';
import type { DictionaryFacts } from './dictionary-facts.js';
import { depthNames } from './diff-snapshots.js';
import { exampleOfStorageChange } from './example.js';
import { depthOf } from './pair-fields.js';
import { positionsOf } from './rebuild.js';
import type { FieldSnapshot, SchemaSnapshot, StoredForm } from './snapshot.js';

/** The result of comparing a schema with a dictionary. */
export interface DictionaryDiff {
  readonly findings: Finding[];
  /**
   * The schema, changed to agree with the dictionary. `diff --records` reads records with both, to count those that
   * differ.
   */
  readonly implied: SchemaSnapshot;
  /** The names of the fields that were compared: those whose dictionary item gives a position. */
  readonly paired: readonly string[];
}

type Difference = Pick<Finding, 'code' | 'message' | 'option' | 'path'> & { readonly isHarmless: boolean };

/**
 * Lists where a schema disagrees with a dictionary. Some differences are safe in a hand-written schema, such as a
 * string field over a numeric item. `isExact` says that the schema was generated from another dictionary: those
 * differences then mean that the dictionary has changed, and count as `data` changes.
 */
export function diffDictionary(schema: SchemaSnapshot, dictionary: DictionaryFacts, isExact = false): DictionaryDiff {
  const findings: Finding[] = [];
  const implied = { ...schema.fields };
  const paired = new Map<string, number>();
  function report(field: string, { isHarmless, message, ...rest }: Difference): void {
    const isSafe = isHarmless && !isExact;
    const ending = isSafe ? ' The schema may be the more cautious, or know more.' : ' Stored records may have changed.';
    const severity = isSafe ? 'safe' : 'data';
    findings.push({
      ...rest,
      severity,
      field,
      before: field,
      after: field,
      message: message + (isHarmless ? ending : ''),
    });
  }

  for (const [name, field] of Object.entries(schema.fields)) {
    if (typeof field.dictionary !== 'string') continue;
    const item = dictionary.itemNamed(field.dictionary);
    const position = pathImpliedByItem(item, field);
    if (item?.kind !== 'stored' && item?.kind !== 'virtual') {
      const { attribute, value } = positionsOf(field);
      const replacement = dictionary.itemsAt(attribute).find((other) => (other.value ?? value) === value);
      const remark = replacement ? `Its attribute now has the item ${replacement.id}.` : 'No item maps its attribute.';
      findings.push(missingItemFinding(`Field '${name}'`, name, field.dictionary, ` ${remark}`));
    } else if (position === undefined) {
      const message = `Field '${name}' is at ${field.path}, but its item ${item.id} is computed, and gives no position.`;
      report(name, { code: 'item_computed', isHarmless: true, message });
    } else {
      paired.set(name, positionsOf({ path: position }).attribute);
      const moved: FieldSnapshot = { ...field, path: position };
      if (position !== field.path) {
        const message = `Field '${name}' is at ${field.path}, but its item ${item.id} is at ${position}. The schema would read and write another cell than the database's programs do.`;
        report(name, { code: 'path_changed', option: 'path', isHarmless: false, message });
      }
      const compared = item.kind === 'stored' ? compareFieldToItem(name, moved, item, dictionary) : undefined;
      for (const difference of compared?.differences ?? []) report(name, difference);
      implied[name] = compared?.implied ?? moved;
    }
  }
  for (const { field, ...difference } of compareArraysToAssociations(schema, dictionary, paired))
    report(field, difference);
  for (const [name, entry] of Object.entries(
    isObject(schema.options?.dictionaries) ? schema.options.dictionaries : {},
  )) {
    const id: unknown = isObject(entry) ? entry.dictionary : entry;
    // `@ID` can be queried in any file, whether or not its dictionary has that item.
    if (typeof id === 'string' && id !== '@ID' && !dictionary.has(id))
      findings.push(missingItemFinding(`The key '${name}' of dictionaries`, name, id));
  }
  return { findings: worstFirst(findings), implied: { ...schema, fields: implied }, paired: [...paired.keys()] };
}

function missingItemFinding(subject: string, field: string, id: string, remark = ''): Finding {
  const message = `${subject} has the item ${id}, but the dictionary has no such field. Filters and sorts that use it would fail.${remark}`;
  return { severity: 'code', code: 'item_missing', field, message };
}

/**
 * The path that a field would have if it followed its dictionary item. The rest of the field's path is kept: a field
 * at `3.2` whose item says attribute 5 gives `5.2`.
 */
function pathImpliedByItem(item: Item | undefined, field: FieldSnapshot): string | undefined {
  const { attribute, value } =
    (item?.kind === 'virtual' ? item.idLookup : item?.kind === 'stored' ? item : undefined) ?? {};
  if (attribute === undefined) return undefined;
  return field.path.replace(value === undefined ? /^\d+/ : /^\d+(\.\d+)?/, [attribute, value ?? []].flat().join('.'));
}

function compareFieldToItem(
  name: string,
  field: FieldSnapshot,
  item: StoredItem,
  dictionary: DictionaryFacts,
): { differences: Difference[]; implied: FieldSnapshot } {
  const differences: Difference[] = [];
  const other = compareStoredFormToItem(field, item, dictionary);
  if (other) {
    const { id, form, isHarmless } = other;
    const says = form.type === 'string' && !dictionary.isT24 ? 'has no conversion' : `is ${describeStoredForm(form)}`;
    const example = isHarmless
      ? ''
      : ` From the schema to the dictionary: ${exampleOfStorageChange(field, form).replace(/^A/, 'a')}`;
    const message = `Field '${name}' is ${describeStoredForm(field)}, but the item ${id} ${says}.${example}`;
    differences.push({ code: 'conversion_changed', option: 'type', isHarmless, message });
  }

  // A path such as `3.2` takes one value of a multivalued attribute, so each further position counts as a level of
  // depth.
  const parts = field.path.split('.').length - 1;
  const own = depthOf(field) + parts;
  const deepest = dictionary.depthAt(item.attribute);
  const depth = item.depth ?? deepest;
  const isDeeper = parts === 0 && own > deepest && item.depth !== undefined;
  if (own < depth || isDeeper) {
    const harm = isDeeper ? '' : ' A cell with more values than the field takes would be unreadable.';
    const message = `Field '${name}' is ${depthNames[depthOf(field)] ?? ''}, but its item ${item.id} holds ${depthNames[depth] ?? ''}.${harm}`;
    differences.push({ code: 'depth_changed', isHarmless: isDeeper, message });
  }

  const added = new Array<string>(Math.max(depth - own, 0)).fill(name);
  const arrays = [...(field.arrays ?? []), ...added].slice(0, isDeeper ? depth : undefined);
  const form: StoredForm = other?.form ?? field;
  return { differences, implied: { ...form, path: field.path, arrays, encrypted: field.encrypted } };
}
