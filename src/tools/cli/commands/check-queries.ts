// `mvschema check --queries` tests whether a database answers filters correctly. Each filter is run twice: by the
// database, as a query sentence, and here, as a scan that tests every record in JavaScript.

import { messageOf } from '../../../base/issues/describe-value.js';
import { InvalidParameterError } from '../../../base/issues/errors.js';
import { QueryLimitError } from '../../../base/issues/store-errors.js';
import { textFormat } from '../../../base/record/record-format.js';
import { batchesOf } from '../../../base/values/collections.js';
import { canSelect, selectIdsAndVersions, buildCheckedSentence } from '../../../odm/model/reading/select-records.js';
import { allOf } from '../../../odm/query/conditions.js';
import { parseQuery } from '../../../odm/query/parse-query.js';
import { simplifyFilter } from '../../../odm/query/precision.js';
import { predicateOf } from '../../../odm/query/scan.js';
import type { Sentence } from '../../../odm/query/sentence/sentence.js';
import type { ScannedRecord } from '../../../odm/query/stored-values.js';
import { compiledSchemaOf } from '../../../runtime/schema/layout-of.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import { describeCount } from '../../audit/wording.js';
import type { Arguments } from '../command.js';
import { createFilterSampler } from './draw-filters.js';
import type { InputContext } from '../input/input.js';
import { readStoreFile } from '../input/read-store.js';
import { withProgress } from '../input/sources.js';
import { CommandError, printableLines } from '../terminal.js';

/** One filter, prepared both for the database and for the scan. */
interface Trial {
  readonly filter: object;
  readonly sentence: Sentence;
  readonly matchesFilter: (row: ScannedRecord) => boolean;
  /** A bit for each record, at the record's index in `indexById`. The bit is set if the scan selects the record. */
  readonly expected: Uint8Array;
}

/** A filter for which the database selects other records than the scan does, or fails. */
interface QueryDifference {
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

/**
 * Runs the comparison, prints the report, and returns whether the database agreed on every filter. The file is read
 * twice, first to make the filters and then to scan, so that only ids and answers are kept in memory.
 */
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
  const layout = compiledSchemaOf(schema);
  const format = textFormat(store.delimiters);

  const draw = createFilterSampler(layout, format);
  const indexById = new Map<string, number>();
  for await (const batch of withProgress(readStoreFile(store, file, terminal), terminal)) {
    for (const item of batch) {
      draw.add(item);
      if (!indexById.has(item._id)) indexById.set(item._id, indexById.size);
    }
  }

  const filters = draw.filters();
  const trials: Trial[] = [];
  for (const filter of filters) {
    try {
      const query = parseQuery(layout, filter);
      const sentence = await buildCheckedSentence(store, file, query, []);
      const matchesFilter = predicateOf(simplifyFilter(query.where), format);
      trials.push({ filter, sentence, matchesFilter, expected: new Uint8Array((indexById.size + 7) >> 3) });
    } catch (error) {
      // A model would refuse this filter too. A refusal is not a wrong answer, so the filter is only counted.
      if (!(error instanceof InvalidParameterError || error instanceof QueryLimitError)) throw error;
    }
  }
  if (trials.length === 0) throw new CommandError(`${file} has no values to make a filter of.`);

  for await (const batch of withProgress(readStoreFile(store, file, terminal), terminal)) {
    for (const item of batch) {
      const index = indexById.get(item._id) ?? Infinity;
      for (const { matchesFilter, expected } of trials)
        if (index < indexById.size && matchesFilter(item))
          expected[index >> 3] = (expected[index >> 3] ?? 0) | (1 << (index & 7));
    }
  }

  const findDifference = async ({
    sentence,
    matchesFilter,
    expected,
  }: Trial): Promise<Pick<QueryDifference, 'missed' | 'extra'> | undefined> => {
    const { versions: selected } = await selectIdsAndVersions(store, file, sentence.text, []);
    const suspects = [...indexById].flatMap(([id, index]) =>
      selected.has(id) === Boolean((expected[index >> 3] ?? 0) & (1 << (index & 7))) ? [] : id,
    );
    // A sentence that can't express the whole filter selects too many records, and a model then tests those records for
    // the remaining conditions. Do the same here, so that such records don't count as wrongly selected.
    const passesModelTests = predicateOf(allOf(...sentence.remainder), format);
    const missed = { count: 0, examples: [] as string[] };
    const extra = { count: 0, examples: [] as string[] };
    // The suspects are read again, since someone may have changed them after the scan.
    for (const ids of batchesOf(suspects, batchSize)) {
      for (const stored of await store.read(file, ids)) {
        if (stored === null || matchesFilter(stored) === (selected.has(stored._id) && passesModelTests(stored)))
          continue;
        const side = matchesFilter(stored) ? missed : extra;
        if (++side.count <= examplesShown) side.examples.push(stored._id);
      }
    }
    return missed.count + extra.count > 0 ? { missed, extra } : undefined;
  };

  const differences: QueryDifference[] = [];
  for (const trial of trials) {
    const found = await findDifference(trial).catch((error: unknown) => ({ error: messageOf(error) }));
    if (found) differences.push({ filter: trial.filter, sentence: trial.sentence.text, ...found });
  }

  const report = {
    records: indexById.size,
    filters: trials.length,
    refused: filters.length - trials.length,
    differences,
  };
  const refused =
    report.refused === 0 ? '' : ` ${describeCount(report.refused, 'other')} could not be put in a sentence.`;
  const outcome = differences.length === 0 ? 'no differences' : describeCount(differences.length, 'difference');
  const lines = [
    ...differences.flatMap(describeQueryDifference),
    `Ran ${describeCount(report.filters, 'filter')} over ${describeCount(report.records, 'record')}: ${outcome}.${refused}`,
  ];
  await terminal.print(parsed.flag('json') ? `${JSON.stringify(report, undefined, 2)}\n` : printableLines(lines));
  return differences.length === 0;
}

function describeQueryDifference({ filter, sentence, error, missed, extra }: QueryDifference): string[] {
  const line = (verb: string, side: QueryDifference['missed']): string[] =>
    side?.count
      ? [
          `  the database ${verb} ${describeCount(side.count, 'record')}: ${side.examples.join(', ')}${side.count > examplesShown ? ', …' : ''}`,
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
