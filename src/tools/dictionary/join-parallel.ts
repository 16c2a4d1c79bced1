import { groupBy } from '../../base/values/collections.js';
import { linesUpWhereFilled } from '../audit/optional-columns.js';
import { describePair, mostlyAgrees, runsParallel, type Pair } from '../audit/parallel.js';
import type { Shapes } from '../audit/shapes.js';
import { listOf } from '../audit/wording.js';
import { linkGroups } from './linked-groups.js';
import { associationOf, type Column } from './plan.js';

type Columns = Map<number, Column>;

/** Makes one association of attributes that run parallel in a sample, so that their rows move together. */
export function joinParallel(given: readonly Column[], shapes: Shapes, notes: string[]): Column[] {
  const columns: Columns = new Map(given.map((column) => [column.attribute, column]));
  const pairsOf = (parts: 'values' | 'subvalues'): Pair[] =>
    shapes[parts].likelyPairs().filter(({ attributes }) => attributes.every((attribute) => columns.has(attribute)));
  const [values, subvalues] = [pairsOf('values'), pairsOf('subvalues')];

  // Subvalues that run parallel are in the same rows, unless the values show otherwise.
  const nested = subvalues.filter(
    (pair) => runsParallel(pair) && mostlyAgrees(shapes.values.between(...pair.attributes)),
  );
  joinRows(columns, [...values.filter(runsParallel), ...nested], notes);
  const inOneRow = (pair: Pair): boolean => shareGroup(columns, pair, associationOf);
  joinSubrows(columns, subvalues.filter(runsParallel).filter(inOneRow), notes);

  const unnested = subvalues.filter((pair) => inOneRow(pair) && !shareGroup(columns, pair, ({ subrows }) => subrows));
  const optional = noteOptional([...columns.values()], shapes, notes);
  noteLeftApart(
    columns,
    values.filter((pair) => !inOneRow(pair) && !pair.attributes.some((attribute) => optional.has(attribute))),
    'values',
    notes,
  );
  noteLeftApart(columns, unnested, 'subvalues', notes);
  return [...columns.values()];
}

const columnsOf = (columns: Columns, { attributes }: Pair): Column[] =>
  attributes.flatMap((at) => columns.get(at) ?? []);
const idsOf = (group: readonly Column[]): string => listOf(group.map(({ id }) => id));
const rowsOf = (group: readonly [Column, ...Column[]]): string =>
  `${(group.find(({ dictionary }) => dictionary !== undefined) ?? group[0]).id} rows`;

function shareGroup(columns: Columns, pair: Pair, groupOf: (column: Column) => string | undefined): boolean {
  const [first, second] = columnsOf(columns, pair).map(groupOf);
  return first !== undefined && first === second;
}

function joinRows(columns: Columns, pairs: readonly Pair[], notes: string[]): void {
  const isLoose = (column: Column): boolean => associationOf(column) === undefined;
  const rootOf = linkGroups(
    pairs.filter((pair) => columnsOf(columns, pair).every(isLoose)).map((pair) => pair.attributes),
  );
  const touched = groupBy(pairs, (pair) => rootOf(columnsOf(columns, pair).find(isLoose)?.attribute ?? 0));
  const declared = new Set([...columns.values()].map(associationOf));
  const joined: Column[] = [];

  for (const [root, group] of groupBy([...columns.values()].filter(isLoose), ({ attribute }) => rootOf(attribute))) {
    const beside = (touched.get(root) ?? []).flatMap((pair) => columnsOf(columns, pair));
    const [only, ...others] = new Set(beside.flatMap((column) => associationOf(column) ?? []));
    // Which of several associations it belongs to can't be told.
    const existing = others.length === 0 ? only : undefined;
    if (existing === undefined && group.length === 1) continue;
    let joins = existing ?? rowsOf(group);
    while (existing === undefined && declared.has(joins)) joins += ' ';
    declared.add(joins);
    joined.push(...group.map((column) => ({ ...column, joins })));
    notes.push(
      existing === undefined
        ? `${idsOf(group)}: made one association, since they run parallel in the sample.`
        : `${idsOf(group)}: put in ${existing}, since the sample has them run parallel.`,
    );
  }
  for (const column of joined) columns.set(column.attribute, column);
}

function joinSubrows(columns: Columns, pairs: readonly Pair[], notes: string[]): void {
  const rootOf = linkGroups(pairs.map(({ attributes }) => attributes));
  for (const group of groupBy([...columns.values()], ({ attribute }) => rootOf(attribute)).values()) {
    if (group.length === 1) continue;
    for (const column of group) columns.set(column.attribute, { ...column, subrows: rowsOf(group) });
    notes.push(
      `${idsOf(group)}: made one association within each row, since their subvalues run parallel in the sample.`,
    );
  }
}

/** Notes the columns that have no others beside them, and line up with an array wherever they are filled. Gives their attributes. */
function noteOptional(columns: readonly Column[], shapes: Shapes, notes: string[]): Set<number> {
  const arrays = groupBy(
    columns.filter(({ depth }) => depth > 0),
    (column) => associationOf(column) ?? column.attribute,
  );
  const widestFirst = [...arrays.values()].sort((a, b) => b.length - a.length).flat();
  const attributes = widestFirst.map(({ attribute }) => attribute);
  const noted = new Set<number>();
  for (const [{ id, attribute }, ...others] of arrays.values()) {
    const match = others.length === 0 ? linesUpWhereFilled(attribute, attributes, shapes.values) : undefined;
    const beside = match && widestFirst.find((column) => column.attribute === match.column);
    if (match === undefined || beside === undefined) continue;
    noted.add(attribute);
    notes.push(
      `${id}: it lines up with ${associationOf(beside) ?? beside.id}, with ${match.evidence}, but is too often empty to be merged. If it is an optional column, put it in that array, or removing a row will misalign it.`,
    );
  }
  return noted;
}

/** One note for each two groups that may belong together, and at most one for an attribute. */
function noteLeftApart(columns: Columns, pairs: readonly Pair[], parts: string, notes: string[]): void {
  const noted = new Set<string | number>();
  for (const pair of [...pairs].sort((a, b) => b.alike / b.records - a.alike / a.records)) {
    const both = columnsOf(columns, pair);
    const groups = both.map(
      (column) => (parts === 'values' ? associationOf(column) : column.subrows) ?? column.attribute,
    );
    if (noted.has(pair.attributes[1]) || noted.has(JSON.stringify([...groups].sort()))) continue;
    noted.add(pair.attributes[1]).add(JSON.stringify([...groups].sort()));
    const reason = runsParallel(pair)
      ? 'that would merge associations that the dictionary keeps apart'
      : 'that is too little to go by';
    notes.push(
      `${idsOf(both)}: they have ${describePair(pair, parts)}, but ${reason}. If they belong together, make them columns of one array.`,
    );
  }
}
