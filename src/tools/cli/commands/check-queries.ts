import { messageOf } from '../../../base/issues/describe-value.js';
import { InvalidParameterError } from '../../../base/issues/errors.js';
import { QueryLimitError } from '../../../base/issues/store-errors.js';
import { textFormat } from '../../../base/record/record-format.js';
import { batchesOf } from '../../../base/values/collections.js';
import { canSelect, listSelected, sentenceFor } from '../../../odm/model/reading/select-records.js';
import { allOf } from '../../../odm/query/conditions.js';
import { parseQuery } from '../../../odm/query/parse-query.js';
import { settle } from '../../../odm/query/precision.js';
import { predicateOf } from '../../../odm/query/scan.js';
import type { Sentence } from '../../../odm/query/sentence/sentence.js';
import type { Row } from '../../../odm/query/stored-values.js';
import { layoutOf } from '../../../runtime/schema/layout-of.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import { countOf } from '../../audit/wording.js';
import type { Arguments } from '../command.js';
import { drawFilters } from './draw-filters.js';
import type { InputContext } from '../input/input.js';
import { readStore } from '../input/read-store.js';
import { withProgress } from '../input/sources.js';
import { CommandError, printableLines } from '../terminal.js';

interface Trial {
  readonly filter: object;
  readonly sentence: Sentence;
  readonly holds: (row: Row) => boolean;
  /** A bit for each record, set if a scan selects it. */
  readonly expected: Uint8Array;
}

/** A filter that the database answers otherwise than a scan. */
interface Difference {
  readonly filter: object;
  readonly sentence: string;
  readonly error?: string;
  /** Records that only a scan selects. */
  readonly missed?: { count: number; examples: string[] };
  /** Records that only the database selects. */
  readonly extra?: { count: number; examples: string[] };
}

const examplesShown = 3;
const batchSize = 500;

/** `check --queries`. It reads the file twice, and holds only its ids and the answers. */
export async function checkQueries(
  parsed: Arguments,
  schema: Schema,
  { store, terminal }: InputContext,
): Promise<boolean> {
  if (store === undefined || !canSelect(store))
    throw new CommandError(
      '--queries compares a database with a scan, so it needs --store, and a store that has select.',
    );
  const file = parsed.input;
  const layout = layoutOf(schema);
  const format = textFormat(store.delimiters);

  const draw = drawFilters(layout, format);
  const places = new Map<string, number>();
  for await (const batch of withProgress(readStore(store, file, terminal), terminal)) {
    for (const item of batch) {
      draw.add(item);
      if (!places.has(item._id)) places.set(item._id, places.size);
    }
  }

  const filters = draw.filters();
  const trials: Trial[] = [];
  for (const filter of filters) {
    try {
      const query = parseQuery(layout, filter);
      const sentence = await sentenceFor(store, file, query, []);
      const holds = predicateOf(settle(query.where), format);
      trials.push({ filter, sentence, holds, expected: new Uint8Array((places.size + 7) >> 3) });
    } catch (error) {
      // A model would refuse it too, which is no wrong answer.
      if (!(error instanceof InvalidParameterError || error instanceof QueryLimitError)) throw error;
    }
  }
  if (trials.length === 0) throw new CommandError(`${file} has no values to make a filter of.`);

  for await (const batch of withProgress(readStore(store, file, terminal), terminal)) {
    for (const item of batch) {
      const place = places.get(item._id) ?? Infinity;
      for (const { holds, expected } of trials)
        if (place < places.size && holds(item)) expected[place >> 3] = (expected[place >> 3] ?? 0) | (1 << (place & 7));
    }
  }

  const differenceOf = async ({
    sentence,
    holds,
    expected,
  }: Trial): Promise<Pick<Difference, 'missed' | 'extra'> | undefined> => {
    const { versions: selected } = await listSelected(store, file, sentence.text, []);
    const suspects = [...places].flatMap(([id, place]) =>
      selected.has(id) === Boolean((expected[place >> 3] ?? 0) & (1 << (place & 7))) ? [] : id,
    );
    // Each is read again, since others may be writing. A model drops what a wide sentence selects too many.
    const passes = predicateOf(allOf(...sentence.unsaid), format);
    const missed = { count: 0, examples: [] as string[] };
    const extra = { count: 0, examples: [] as string[] };
    for (const ids of batchesOf(suspects, batchSize)) {
      for (const stored of await store.read(file, ids)) {
        if (stored === null || holds(stored) === (selected.has(stored._id) && passes(stored))) continue;
        const side = holds(stored) ? missed : extra;
        if (++side.count <= examplesShown) side.examples.push(stored._id);
      }
    }
    return missed.count + extra.count > 0 ? { missed, extra } : undefined;
  };

  const differences: Difference[] = [];
  for (const trial of trials) {
    const found = await differenceOf(trial).catch((error: unknown) => ({ error: messageOf(error) }));
    if (found) differences.push({ filter: trial.filter, sentence: trial.sentence.text, ...found });
  }

  const report = { records: places.size, filters: trials.length, refused: filters.length - trials.length, differences };
  const refused = report.refused === 0 ? '' : ` ${countOf(report.refused, 'other')} could not be put in a sentence.`;
  const outcome = differences.length === 0 ? 'no differences' : countOf(differences.length, 'difference');
  const lines = [
    ...differences.flatMap(linesOfDifference),
    `Ran ${countOf(report.filters, 'filter')} over ${countOf(report.records, 'record')}: ${outcome}.${refused}`,
  ];
  await terminal.print(parsed.flag('json') ? `${JSON.stringify(report, undefined, 2)}\n` : printableLines(lines));
  return differences.length === 0;
}

function linesOfDifference({ filter, sentence, error, missed, extra }: Difference): string[] {
  const line = (verb: string, side: Difference['missed']): string[] =>
    side?.count
      ? [
          `  the database ${verb} ${countOf(side.count, 'record')}: ${side.examples.join(', ')}${side.count > examplesShown ? ', …' : ''}`,
        ]
      : [];
  return [
    JSON.stringify(filter),
    `  ${sentence}`,
    ...(error === undefined ? [] : [`  failed: ${error}`]),
    ...line('misses', missed),
    ...line('wrongly selects', extra),
    '',
  ];
}
