import { groupBy } from '../../../base/values/collections.js';
import { listOf } from '../../audit/wording.js';
import type { Guesser } from './guesser.js';
import { camelCase } from '../names.js';
import type { Note } from '../notes.js';
import { associationOf, inRecordOrder, type Column, type IdLookup, type Plan } from '../plan.js';
import type { SampledPlan } from './sampler.js';
import { isGeneric } from '../items/synonyms.js';

/** Offers the guesses that need the whole plan. `fileNames` are what the file itself may be called. */
export function makeGuesses(plan: SampledPlan, guesser: Guesser, fileNames: readonly string[]): Plan {
  const members = groupBy(plan.columns, associationOf);
  const columns = plan.columns.map((column): Column => {
    const { id, stored, lookedUpIn = [] } = column;
    const association = associationOf(column);
    const isAlone = association !== undefined && members.get(association)?.length === 1;
    const isPlain = isAlone && guesser.offer(id, 'made a plain array, being the only column of its association');
    const isForeignKey =
      stored.type === 'string' &&
      lookedUpIn.length > 0 &&
      guesser.offer(`${id} (in ${lookedUpIn.join(' or ')})`, 'given a foreignKey to the file where it is looked up');
    const { required, ...ofText } = column.inputChecks ?? {};
    const checks = { ...(required && { required }), ...(stored.type === 'string' && ofText) };
    const hasRules = Object.keys(checks).length > 0 && guesser.offer(id, 'given the rules that T24 checks on input');
    return {
      ...column,
      isForeignKey,
      rules: hasRules ? checks : undefined,
      association: isPlain ? undefined : column.association,
    };
  });
  return addPaths({ ...plan, columns }, guesser, fileNames);
}

/** An item that looks the record's id up in the record's own file reads a cell of that record. */
function addPaths(plan: SampledPlan, guesser: Guesser, fileNames: readonly string[]): Plan {
  const notes = [...plan.notes];
  const byAttribute = new Map(plan.columns.map((column) => [column.attribute, column]));
  const paths = new Map<string, Column>();
  const renamed = new Map<Column, string>();
  for (const item of ownLookups(plan.idLookups, fileNames, notes)) {
    const { attribute, value, file } = item.lookup;
    if (attribute === undefined || paths.has(`${attribute}.${value ?? 0}`)) continue;
    const whole = byAttribute.get(attribute);
    // A value of an association moves with its row, and a named attribute needs no second name.
    if (whole && (associationOf(whole) !== undefined || (value === undefined && whole.dictionary !== undefined))) {
      const isBetter = value === undefined && isGeneric(whole.id) && !isGeneric(item.id) && !renamed.has(whole);
      if (isBetter && guesser.offer(whole.id, 'named from a heading or a synonym')) renamed.set(whole, item.id);
      continue;
    }
    if (!guesser.offer(item.id, `given the path that it reads, taking ${file} to be this file`)) continue;
    const depth = plan.shapes.of(attribute)?.depth ?? 0;
    const place = value === undefined ? { depth } : ({ value, depth: depth === 2 ? 1 : 0 } as const);
    paths.set(`${attribute}.${value ?? 0}`, { ...item, attribute, ...place });
  }

  const isCovered = ({ attribute }: Column): boolean =>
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
    .map((column): Column =>
      column.depth === 0 && hasValues.has(column.attribute) ? { ...column, depth: 1 } : column,
    );
  return {
    ...plan,
    columns: [...kept, ...added].sort(inRecordOrder),
    virtuals: plan.virtuals.filter(({ id }) => !ids.has(id)),
    notes,
  };
}

/** With no name to go by, a file is taken to be the record's own only if values are picked from no other. */
function ownLookups(lookups: readonly IdLookup[], fileNames: readonly string[], notes: Note[]): IdLookup[] {
  const picked = groupBy(
    lookups.filter(({ lookup }) => lookup.value !== undefined),
    ({ lookup }) => lookup.file,
  );
  const names = (fileNames.length === 0 && picked.size === 1 ? [...picked.keys()] : fileNames).map(camelCase);
  const isOwn = (file: string): boolean => names.includes(camelCase(file));
  for (const [file, items] of [...picked.keys()].some(isOwn) ? [] : picked) {
    notes.push(
      `${listOf(items.map(({ id }) => id))}: looked up in ${file} by the record's id. If that is this file, say so with --name or the option file, and --guess can make each a field.`,
    );
  }
  return lookups.filter(({ lookup }) => isOwn(lookup.file));
}
