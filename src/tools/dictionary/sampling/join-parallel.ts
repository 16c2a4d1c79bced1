import { groupBy } from '../../../base/values/collections.js';
import { linesUpWhereFilled } from '../../audit/optional-columns.js';
import { describePair, mostlyAgrees, runsParallel, type Pair } from '../../audit/parallel.js';
import type { Shapes } from '../../audit/shapes.js';
import { listOf, countOf } from '../../audit/wording.js';
import { linkGroups } from '../items/linked-groups.js';
import { remark, type Note } from '../notes.js';
import { associationOf, type Column } from '../plan.js';

type Columns = Map<number, Column>;

/** Makes one association of attributes that run parallel in a sample, so that their rows move together. */
export function joinParallel(given: readonly Column[], shapes: Shapes, notes: Note[]): Column[] {
  const columns: Columns = new Map(given.map((column) => [column.attribute, column]));
  const pairsOf = (parts: 'values' | 'subvalues'): Pair[] =>
    shapes[parts].likelyPairs().filter(({ attributes }) => attributes.every((attribute) => columns.has(attribute)));
  const values = pairsOf('values');
  const subvalues = pairsOf('subvalues');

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

function joinRows(columns: Columns, pairs: readonly Pair[], notes: Note[]): void {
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
        ? remark(
            idsOf(group),
            'made one association, since they run parallel in the sample.',
            'made associations of those that run parallel in the sample.',
          )
        : remark(
            idsOf(group),
            `put in ${existing}, since the sample has them run parallel.`,
            'put in the association that they run parallel to in the sample.',
          ),
    );
  }
  for (const column of joined) columns.set(column.attribute, column);
}

function joinSubrows(columns: Columns, pairs: readonly Pair[], notes: Note[]): void {
  const rootOf = linkGroups(pairs.map(({ attributes }) => attributes));
  for (const group of groupBy([...columns.values()], ({ attribute }) => rootOf(attribute)).values()) {
    const [declared, ...others] = new Set(group.flatMap(({ subrows }) => subrows ?? []));
    const loose = group.filter(({ subrows }) => subrows === undefined);
    if (group.length === 1 || loose.length === 0 || others.length > 0) continue;
    for (const column of loose) columns.set(column.attribute, { ...column, subrows: declared ?? rowsOf(group) });
    notes.push(
      remark(
        idsOf(group),
        'made one association within each row, since their subvalues run parallel in the sample.',
        'made associations within each row of those whose subvalues run parallel in the sample.',
      ),
    );
  }
}

/** Notes the arrays that line up with another wherever they are filled. Gives their attributes. */
function noteOptional(columns: readonly Column[], shapes: Shapes, notes: Note[]): Set<number> {
  const arrays = groupBy(
    columns.filter(({ depth }) => depth > 0),
    (column) => associationOf(column) ?? column.attribute,
  );
  const widestFirst = [...arrays.values()].sort((a, b) => b.length - a.length).flat();
  const attributes = widestFirst.map(({ attribute }) => attribute);
  const noted = new Set<number>();
  for (const group of arrays.values()) {
    const own = group.map(({ attribute }) => attribute);
    const match = linesUpWhereFilled(own, attributes, shapes);
    const beside = match && widestFirst.find((column) => column.attribute === match.column);
    if (match === undefined || beside === undefined) continue;
    for (const attribute of own) noted.add(attribute);
    const [subject, remedy] =
      group.length === 1
        ? ['it', 'it is an optional column, put it']
        : ['their array', 'they are optional columns, put them'];
    notes.push(
      `${idsOf(group)}: ${subject} lines up with ${associationOf(beside) ?? beside.id}, with ${match.evidence}, but is too often empty to be merged. If ${remedy} in that array, or removing a row will misalign it.`,
    );
  }
  return noted;
}

/** Notes each two groups that may belong together, and an attribute at most once. Those with little to show share a note. */
function noteLeftApart(columns: Columns, pairs: readonly Pair[], parts: string, notes: Note[]): void {
  const noted = new Set<string | number>();
  const doubtful: string[] = [];
  const remedy = 'If they belong together, make them columns of one array.';
  // The likeliest come first, and one record that agrees is no better than chance.
  const likelihood = ({ alike, records }: Pair): number => alike / (records + 1);
  for (const pair of [...pairs].sort((a, b) => likelihood(b) - likelihood(a))) {
    const both = columnsOf(columns, pair);
    const groups = both.map(
      (column) => (parts === 'values' ? associationOf(column) : column.subrows) ?? column.attribute,
    );
    if (noted.has(pair.attributes[1]) || noted.has(JSON.stringify([...groups].sort()))) continue;
    noted.add(pair.attributes[1]).add(JSON.stringify([...groups].sort()));
    if (runsParallel(pair))
      notes.push(
        `${idsOf(both)}: they have ${describePair(pair, parts)}, but that would merge associations that the dictionary keeps apart. ${remedy}`,
      );
    else
      doubtful.push(
        `${both.map(({ id }) => id).join(' and ')} (in ${pair.alike.toLocaleString('en')} of the ${countOf(pair.records, 'record')})`,
      );
  }
  if (doubtful.length > 0)
    notes.push(
      `${listOf(doubtful)}: they have as many ${parts} where either has several, but that is too little to go by. ${remedy}`,
    );
}
