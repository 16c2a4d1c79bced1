import {
  Schema,
  buildQuery,
  memoryStore,
  type Dialect,
  type Filter,
  type SelectRequest,
  type SelectResult,
  type StoredRecord,
} from '../../src/index.js';
import { number, text } from './records.js';

/** A field of each kind that a dialect treats in its own way. */
export const part = new Schema(
  {
    zip: { ...text(1), dictionary: 'ZIP' },
    qty: { ...number(2), dictionary: 'QTY' },
    price: { ...number(3), dbDecimals: 2, dictionary: 'PRICE' },
    raw: { ...number(3), dbDecimals: 2, dictionary: 'RAW', dictionaryConversion: false },
    at: { type: 'ISOTime', path: 4, dictionary: 'AT' },
    stamp: { type: 'ISOCalendarDateTime', dbFormat: 's', path: 5, dictionary: 'STAMP' },
    ok: { type: 'boolean', path: 6, dictionary: 'OK', dictionaryConversion: 'B' },
    due: { type: 'ISOCalendarDate', path: 7, dictionary: 'DUE' },
    tags: [{ ...text(8), dictionary: 'TAGS' }],
    amounts: [{ ...number(9), dbFormat: 'decimal', dictionary: 'AMT' }],
    second: { ...text('10.2'), dictionary: 'SECOND' },
  },
  {
    dictionaries: {
      sku: 'SKU',
      cost: { type: 'number', dictionary: 'COST' },
      next: { type: 'ISOCalendarDate', dictionary: 'NEXT' },
      late: { type: 'boolean', dictionary: 'LATE', dictionaryConversion: 'B' },
    },
  },
);

export type PartFilter = Filter<typeof part>;

/** What a sentence has after `with`. A subject that it declares is put in its place, and a cell is shortened to `<1>`. */
export function clauseIn(sentence: string): string {
  const [head = '', clause = ''] = sentence.split(' with ');
  const subjects = Array.from(
    head.matchAll(/(\S+ conv) "" as|eval "(.*?)" multi\.value as/g),
    ([, item, cell = '']) => item ?? cell.replace(/^(?:CONVERT\(@TM,CHAR\(127\),)?@RECORD(<[\d,]+>)\)?$/, '$1'),
  );
  return clause.replace(/\^(\d+)/g, (_, number: string) => String(subjects[Number(number) - 1]));
}

export const clauseOf = (filter: PartFilter, dialect?: Dialect): string =>
  clauseIn(buildQuery(part, 'F', filter, { dialect }));

/** A store whose `select` gives every record of a file, whatever the sentence, and notes its requests. */
export function selectingStore(files: Parameters<typeof memoryStore>[0], dialect?: Dialect) {
  const base = memoryStore(files);
  const requests: SelectRequest[] = [];
  async function select(request: SelectRequest): Promise<SelectResult> {
    const { file, skip, limit = Infinity } = request;
    requests.push(request);
    const all: StoredRecord[] = [];
    for await (const stored of base.scan(file)) all.push(stored);
    return { count: all.length, records: all.slice(skip, skip + limit) };
  }
  return { store: { ...base, dialect, select }, requests };
}

export const idsOf = (found: readonly { _id: string }[]): string => found.map(({ _id }) => _id).join(' ');
