import { groupBy } from '../../../base/values/collections.js';
import { findOptionalColumn } from '../../audit/optional-columns.js';
import { describeMatchingCounts, countsNearlyAlwaysMatch, runsParallel, type Pair } from '../../audit/parallel.js';
import type { Shapes } from '../../audit/shapes.js';
import { joinAndTruncate, describeCount } from '../../audit/wording.js';
import { createGroupRootFinder } from '../items/linked-groups.js';
import { informationalNote, type Note } from '../notes.js';
import { associationOf, type PlannedColumn } from '../plan.js';

type Columns = Map<number, PlannedColumn>;

/**
 * Returns the columns, with those that run parallel in the sample put in one association, so that their rows move
 * together. Attributes run parallel if they have the same number of values in nearly every record.
 */
export function associateParallelColumns(
  given: readonly PlannedColumn[],
  shapes: Shapes,
  notes: Note[],
): PlannedColumn[] {
  const columns: Columns = new Map(given.map((column) => [column.attribute, column]));
  const pairsOf = (parts: 'values' | 'subvalues'): Pair[] =>
    shapes[parts].likelyPairs().filter(({ attributes }) => attributes.every((attribute) => columns.has(attribute)));
  const values = pairsOf('values');
  const subvalues = pairsOf('subvalues');

  // Two attributes whose subvalues run parallel belong in one association too, if their numbers of values nearly always
  // agree.
  const nested = subvalues.filter(
    (pair) => runsParallel(pair) && countsNearlyAlwaysMatch(shapes.values.between(...pair.attributes)),
  );
  associateByValues(columns, [...values.filter(runsParallel), ...nested], notes);
  const inOneRow = (pair: Pair): boolean => areInSameAssociation(columns, pair, associationOf);
  associateBySubvalues(columns, subvalues.filter(runsParallel).filter(inOneRow), notes);

  const unnested = subvalues.filter(
    (pair) => inOneRow(pair) && !areInSameAssociation(columns, pair, ({ subrows }) => subrows),
  );
  const optional = noteOptionalColumns([...columns.values()], shapes, notes);
  noteUnmergedPairs(
    columns,
    values.filter((pair) => !inOneRow(pair) && !pair.attributes.some((attribute) => optional.has(attribute))),
    'values',
    notes,
  );
  noteUnmergedPairs(columns, unnested, 'subvalues', notes);
  return [...columns.values()];
}

const columnsOfPair = (columns: Columns, { attributes }: Pair): PlannedColumn[] =>
  attributes.flatMap((at) => columns.get(at) ?? []);
const listIds = (group: readonly PlannedColumn[]): string => joinAndTruncate(group.map(({ id }) => id));
/** Names a new association after its first column, as in `SKU rows`. A column with a dictionary item is preferred. */
const associationNameFor = (group: readonly [PlannedColumn, ...PlannedColumn[]]): string =>
  `${(group.find(({ dictionary }) => dictionary !== undefined) ?? group[0]).id} rows`;

/** Whether both columns of a pair are in the same association, as `groupOf` gives it. */
function areInSameAssociation(
  columns: Columns,
  pair: Pair,
  groupOf: (column: PlannedColumn) => string | undefined,
): boolean {
  const [first, second] = columnsOfPair(columns, pair).map(groupOf);
  return first !== undefined && first === second;
}

/** Puts the columns of `pairs` that have no association into the one that they run parallel to, or into a new one. */
function associateByValues(columns: Columns, pairs: readonly Pair[], notes: Note[]): void {
  const isUnassociated = (column: PlannedColumn): boolean => associationOf(column) === undefined;
  const rootOf = createGroupRootFinder(
    pairs.filter((pair) => columnsOfPair(columns, pair).every(isUnassociated)).map((pair) => pair.attributes),
  );
  const touched = groupBy(pairs, (pair) => rootOf(columnsOfPair(columns, pair).find(isUnassociated)?.attribute ?? 0));
  const declared = new Set([...columns.values()].map(associationOf));
  const joined: PlannedColumn[] = [];

  for (const [root, group] of groupBy([...columns.values()].filter(isUnassociated), ({ attribute }) =>
    rootOf(attribute),
  )) {
    const beside = (touched.get(root) ?? []).flatMap((pair) => columnsOfPair(columns, pair));
    const [only, ...others] = new Set(beside.flatMap((column) => associationOf(column) ?? []));
    // Columns that run parallel to several associations join none of them, since the right one can't be told.
    const existing = others.length === 0 ? only : undefined;
    if (existing === undefined && group.length === 1) continue;
    let joins = existing ?? associationNameFor(group);
    // A trailing space makes the name unique, and does not show in the key that is made from it.
    while (existing === undefined && declared.has(joins)) joins += ' ';
    declared.add(joins);
    joined.push(...group.map((column) => ({ ...column, joins })));
    notes.push(
      existing === undefined
        ? informationalNote(
            listIds(group),
            'made one association, since they run parallel in the sample.',
            'made associations of those that run parallel in the sample.',
          )
        : informationalNote(
            listIds(group),
            `put in ${existing}, since the sample has them run parallel.`,
            'put in the association that they run parallel to in the sample.',
          ),
    );
  }
  for (const column of joined) columns.set(column.attribute, column);
}

/** Puts columns whose subvalues run parallel into one association within each row. */
function associateBySubvalues(columns: Columns, pairs: readonly Pair[], notes: Note[]): void {
  const rootOf = createGroupRootFinder(pairs.map(({ attributes }) => attributes));
  for (const group of groupBy([...columns.values()], ({ attribute }) => rootOf(attribute)).values()) {
    const [declared, ...others] = new Set(group.flatMap(({ subrows }) => subrows ?? []));
    const loose = group.filter(({ subrows }) => subrows === undefined);
    if (group.length === 1 || loose.length === 0 || others.length > 0) continue;
    for (const column of loose)
      columns.set(column.attribute, { ...column, subrows: declared ?? associationNameFor(group) });
    notes.push(
      informationalNote(
        listIds(group),
        'made one association within each row, since their subvalues run parallel in the sample.',
        'made associations within each row of those whose subvalues run parallel in the sample.',
      ),
    );
  }
}

/**
 * Adds a note for each array that may be an optional column: it runs parallel to another array, but only in the records
 * where it is not empty. Returns the attributes of those arrays.
 */
function noteOptionalColumns(columns: readonly PlannedColumn[], shapes: Shapes, notes: Note[]): Set<number> {
  const arrays = groupBy(
    columns.filter(({ depth }) => depth > 0),
    (column) => associationOf(column) ?? column.attribute,
  );
  const widestFirst = [...arrays.values()].sort((a, b) => b.length - a.length).flat();
  const attributes = widestFirst.map(({ attribute }) => attribute);
  const noted = new Set<number>();
  for (const group of arrays.values()) {
    const own = group.map(({ attribute }) => attribute);
    const match = findOptionalColumn(own, attributes, shapes);
    const beside = match && widestFirst.find((column) => column.attribute === match.column);
    if (match === undefined || beside === undefined) continue;
    for (const attribute of own) noted.add(attribute);
    const [subject, remedy] =
      group.length === 1
        ? ['it', 'it is an optional column, put it']
        : ['their array', 'they are optional columns, put them'];
    notes.push(
      `${listIds(group)}: ${subject} lines up with ${associationOf(beside) ?? beside.id}, with ${match.evidence}, but is too often empty to be merged. If ${remedy} in that array, or removing a row will misalign it.`,
    );
  }
  return noted;
}

/**
 * Adds notes on pairs that may belong together but were not merged. Two associations are mentioned together only once,
 * and so is the later attribute of a pair. Pairs with too little evidence share a single note.
 */
function noteUnmergedPairs(columns: Columns, pairs: readonly Pair[], parts: string, notes: Note[]): void {
  const noted = new Set<string | number>();
  const doubtful: string[] = [];
  const remedy = 'If they belong together, make them columns of one array.';
  // The likeliest pairs come first. Adding 1 to the divisor makes agreement in a single record count as 1/2, and not as
  // certainty.
  const likelihood = ({ alike, records }: Pair): number => alike / (records + 1);
  for (const pair of [...pairs].sort((a, b) => likelihood(b) - likelihood(a))) {
    const both = columnsOfPair(columns, pair);
    const groups = both.map(
      (column) => (parts === 'values' ? associationOf(column) : column.subrows) ?? column.attribute,
    );
    if (noted.has(pair.attributes[1]) || noted.has(JSON.stringify([...groups].sort()))) continue;
    noted.add(pair.attributes[1]).add(JSON.stringify([...groups].sort()));
    if (runsParallel(pair))
      notes.push(
        `${listIds(both)}: they have ${describeMatchingCounts(pair, parts)}, but that would merge associations that the dictionary keeps apart. ${remedy}`,
      );
    else
      doubtful.push(
        `${both.map(({ id }) => id).join(' and ')} (in ${pair.alike.toLocaleString('en')} of the ${describeCount(pair.records, 'record')})`,
      );
  }
  if (doubtful.length > 0)
    notes.push(
      `${joinAndTruncate(doubtful)}: they have as many ${parts} where either has several, but that is too little to go by. ${remedy}`,
    );
}
