import { groupBy } from '../../../base/values/collections.js';
import { joinAndTruncate } from '../../audit/wording.js';
import type { Guesser } from './guesser.js';
import { camelCase } from '../names.js';
import type { Note } from '../notes.js';
import { associationOf, inRecordOrder, type PlannedColumn, type IdLookup, type Plan } from '../plan.js';
import type { SampledPlan } from './sampler.js';
import { isAttributeNumberId } from '../items/synonyms.js';

/**
 * Returns the plan with the guesses that need all of its columns: plain arrays, foreign keys, T24's rules and paths.
 * `fileNames` are the names that the file being imported may have.
 */
export function makeGuesses(plan: SampledPlan, guesser: Guesser, fileNames: readonly string[]): Plan {
  const members = groupBy(plan.columns, associationOf);
  const columns = plan.columns.map((column): PlannedColumn => {
    const { id, stored, lookedUpIn = [] } = column;
    const association = associationOf(column);
    const isAlone = association !== undefined && members.get(association)?.length === 1;
    const isPlainArray = isAlone && guesser.offer(id, 'made a plain array, being the only column of its association');
    const isForeignKey =
      stored.type === 'string' &&
      lookedUpIn.length > 0 &&
      guesser.offer(`${id} (in ${lookedUpIn.join(' or ')})`, 'given a foreignKey to the file where it is looked up');
    const { required, ...textChecks } = column.inputChecks ?? {};
    const checks = { ...(required && { required }), ...(stored.type === 'string' && textChecks) };
    const hasRules = Object.keys(checks).length > 0 && guesser.offer(id, 'given the rules that T24 checks on input');
    return {
      ...column,
      isForeignKey,
      rules: hasRules ? checks : undefined,
      association: isPlainArray ? undefined : column.association,
    };
  });
  return addFieldsFromOwnFileLookups({ ...plan, columns }, guesser, fileNames);
}

/**
 * Turns items that look the record's id up in its own file into fields, if guessing is on. Such an item only reads part
 * of the same record: in ORDERS, `TORDERS;X2;;5` on attribute 0 becomes a field with the path `5.2`.
 */
function addFieldsFromOwnFileLookups(plan: SampledPlan, guesser: Guesser, fileNames: readonly string[]): Plan {
  const notes = [...plan.notes];
  const byAttribute = new Map(plan.columns.map((column) => [column.attribute, column]));
  const paths = new Map<string, PlannedColumn>();
  const renamed = new Map<PlannedColumn, string>();
  for (const item of lookupsIntoOwnFile(plan.idLookups, fileNames, notes)) {
    const { attribute, value, file } = item.lookup;
    if (attribute === undefined || paths.has(`${attribute}.${value ?? 0}`)) continue;
    const whole = byAttribute.get(attribute);
    // Add no field for a value in an association, since its position changes when rows move. Add none for a whole
    // attribute that already has an item, though the lookup may give that field a better name.
    if (whole && (associationOf(whole) !== undefined || (value === undefined && whole.dictionary !== undefined))) {
      const isBetter =
        value === undefined && isAttributeNumberId(whole.id) && !isAttributeNumberId(item.id) && !renamed.has(whole);
      if (isBetter && guesser.offer(whole.id, 'named from a heading or a synonym')) renamed.set(whole, item.id);
      continue;
    }
    if (!guesser.offer(item.id, `given the path that it reads, taking ${file} to be this file`)) continue;
    const depth = plan.shapes.of(attribute)?.depth ?? 0;
    const place = value === undefined ? { depth } : ({ value, depth: depth === 2 ? 1 : 0 } as const);
    paths.set(`${attribute}.${value ?? 0}`, { ...item, attribute, ...place });
  }

  /** Whether the new fields map every value that the sample has in an attribute. */
  const isCovered = ({ attribute }: PlannedColumn): boolean =>
    paths.has(`${attribute}.0`) ||
    Array.from({ length: plan.shapes.of(attribute)?.mostValues ?? 1 }).every((_, at) =>
      paths.has(`${attribute}.${at + 1}`),
    );
  const added = [...paths.values()];
  const hasValues = new Set(added.filter(({ value = 1 }) => value > 1).map(({ attribute }) => attribute));
  const ids = new Set([...added.map(({ id }) => id), ...renamed.values()]);
  const kept = plan.columns
    .filter((column) => column.dictionary !== undefined || !isCovered(column))
    .map((column) => ({ ...column, id: renamed.get(column) ?? column.id }))
    .map((column): PlannedColumn =>
      column.depth === 0 && hasValues.has(column.attribute) ? { ...column, depth: 1 } : column,
    );
  return {
    ...plan,
    columns: [...kept, ...added].sort(inRecordOrder),
    virtuals: plan.virtuals.filter(({ id }) => !ids.has(id)),
    notes,
  };
}

/**
 * Returns the lookups that read the file being imported. If the name of that file is not known, and all the lookups
 * that pick a single value read one file, that file is assumed to be it.
 */
function lookupsIntoOwnFile(lookups: readonly IdLookup[], fileNames: readonly string[], notes: Note[]): IdLookup[] {
  const picked = groupBy(
    lookups.filter(({ lookup }) => lookup.value !== undefined),
    ({ lookup }) => lookup.file,
  );
  const names = (fileNames.length === 0 && picked.size === 1 ? [...picked.keys()] : fileNames).map(camelCase);
  const isOwn = (file: string): boolean => names.includes(camelCase(file));
  for (const [file, items] of [...picked.keys()].some(isOwn) ? [] : picked) {
    notes.push(
      `${joinAndTruncate(items.map(({ id }) => id))}: looked up in ${file} by the record's id. If that is this file, say so with --name or the option file, and --guess can make each a field.`,
    );
  }
  return lookups.filter(({ lookup }) => isOwn(lookup.file));
}
