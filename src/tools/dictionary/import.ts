import { checkOptionNames } from '../../base/issues/check-options.js';
import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import type { Issue } from '../../base/issues/issue.js';
import { unicodeDelimiters } from '../../base/record/delimiters.js';
import { fromMvRecord, type GivenMvRecord } from '../../base/record/mv-record.js';
import { textFormat } from '../../base/record/record-format.js';
import type { ImportedSchema } from './build-definition.js';
import { finishImport } from './finish-import.js';
import { createGuessRecorder, type Guesser } from './sampling/guesser.js';
import { withDetectedMarks, type DictionaryItem } from './items/items.js';
import { readListing } from './listing/read-listing.js';
import { noteText, type Note } from './notes.js';
import { planSchemaFromDictionary } from './items/plan-dictionary.js';
import { planSchemaFromEquates } from './basic/plan-equates.js';
import { planSchemaFromT24Fields, planSchemaFromStandardSelection } from './t24/plan-t24.js';
import type { Plan } from './plan.js';
import { createSampler } from './sampling/sampler.js';

/** The options of {@link importDictionary} and `importListing`. Those of {@link importEquates} extend these. */
export interface ImportOptions {
  /** Real records, which correct depths and types, join attributes that run parallel, and show what nothing maps. */
  readonly sample?: Iterable<DictionaryItem> | undefined;
  /** Makes the guesses that notes would otherwise only suggest: better names, numbers, foreign keys, paths and T24's rules. */
  readonly guess?: boolean | undefined;
  /** The name of the file that is described, which tells a lookup into the same record from one into another file. */
  readonly file?: string | undefined;
}

/** The second argument of {@link importEquates}, {@link importT24Fields} and {@link importStandardSelection}. */
export interface ImportEquatesOptions extends ImportOptions {
  /** Which of several layouts to take: the name of an array or a table, or a prefix. */
  readonly layout?: string | undefined;
}

/**
 * Works out a definition from the items of a dictionary: D, I, V and PH, or A and S. A malformed item gets a note.
 *
 * @example
 * ```ts
 * import { importDictionary } from 'mvschema/dictionary';
 *
 * const { definition } = importDictionary([{ _id: 'UNIT.PRICE', record: 'D\xfe3\xfeMD2' }]);
 * definition; // => { unitPrice: { type: 'number', path: 3, dbDecimals: 2, dictionary: 'UNIT.PRICE' } }
 * ```
 */
export function importDictionary(items: Iterable<DictionaryItem>, options: ImportOptions = {}): ImportedSchema {
  checkOptions(options, { guess: 'boolean', file: 'string' });
  if (typeof (items as unknown) === 'string')
    refuse('The items must be a list of { _id, record }. Give the text of a LIST DICT or a CSV to importListing.');
  return runImport(options, (guesser, notes) =>
    planSchemaFromDictionary(withDetectedMarks(items, 'item', notes), guesser),
  );
}

/**
 * Works out a definition from a `LIST DICT` that was captured on QM, UniVerse or UniData, or from CSV or TSV with
 * its headings. Throws `InvalidParameterError`, with the line, where a cell may have been cut or an item lost.
 *
 * @example
 * ```ts
 * import { importListing } from 'mvschema/dictionary';
 *
 * const { definition } = importListing('@ID,TYPE,LOC,CONV,NAME,FORMAT,S/M,ASSOC\nPRICE,D,3,MD2,Price,8R,S,\n');
 * definition; // => { price: { type: 'number', path: 3, dbDecimals: 2, dictionary: 'PRICE' } }
 * ```
 */
export function importListing(listing: string, options: ImportOptions = {}): ImportedSchema {
  if (typeof listing !== 'string') refuse(`The listing must be a string (found ${describeKind(listing)}).`);
  checkOptions(options, { guess: 'boolean', file: 'string' });
  const { items, notes } = readListing(listing);
  const imported = runImport(options, (guesser) => planSchemaFromDictionary(items, guesser));
  return { ...imported, notes: [...notes, ...imported.notes] };
}

/**
 * Works out a definition from a BASIC include, such as one of T24's `I_F.*` inserts, or from a T24 `.table` file.
 * Throws `InvalidParameterError` if it lays out several records and `layout` does not choose one.
 *
 * @example
 * ```ts
 * import { importEquates } from 'mvschema/dictionary';
 *
 * Object.keys(importEquates('EQU EB.CUS.NAME TO 1, EB.CUS.STREET TO 2').definition); // => ['name', 'street']
 * ```
 */
export function importEquates(source: string, options: ImportEquatesOptions = {}): ImportedSchema {
  return importFromText(source, options, planSchemaFromEquates);
}

/**
 * Works out a definition from the `.FIELDS` routine of a T24 application, with its arrays, associations, dates and
 * amounts. Throws `InvalidParameterError`, with the line, for a statement that leaves a position in doubt.
 *
 * @example
 * ```ts
 * import { importT24Fields } from 'mvschema/dictionary';
 *
 * const { definition } = importT24Fields('CALL Table.addField("MADE", T24_Date, "", "")');
 * definition; // => { made: { type: 'ISOCalendarDate', path: 1, dbFormat: 'YYYYMMDD', dictionary: 'MADE' } }
 * ```
 */
export function importT24Fields(source: string, options: ImportEquatesOptions = {}): ImportedSchema {
  return importFromText(source, options, planSchemaFromT24Fields);
}

/**
 * Works out a definition from an application's record in T24's STANDARD.SELECTION, with the site's local fields.
 * It has no associations. The record is a string with either set of marks, or nested arrays.
 *
 * @example
 * ```ts
 * import { importStandardSelection } from 'mvschema/dictionary';
 *
 * const { definition } = importStandardSelection([['@ID', 'FEE'], ['D', 'D'], ['0', '1'], ['IN2A', 'IN2AMT']]);
 * definition; // => { fee: { type: 'number', path: 1, dbFormat: 'decimal', dictionary: 'FEE' } }
 * ```
 */
export function importStandardSelection(
  record: string | GivenMvRecord,
  options: ImportEquatesOptions = {},
): ImportedSchema {
  const issues: Issue[] = [];
  const text: unknown = Array.isArray(record) ? fromMvRecord(record, textFormat(unicodeDelimiters), issues) : record;
  if (issues[0] !== undefined) refuse(issues[0].message);
  if (typeof text !== 'string') refuse(`The record must be a string or nested arrays (found ${describeKind(text)}).`);
  return importFromText(text, options, (source) => planSchemaFromStandardSelection(source));
}

/** Checks the arguments of an import from text, and runs the import with `planOf` as the reader of that text. */
function importFromText(
  source: string,
  options: ImportEquatesOptions,
  planOf: (source: string, layout: string | undefined) => Plan,
): ImportedSchema {
  if (typeof source !== 'string') refuse(`The source must be a string (found ${describeKind(source)}).`);
  checkOptions(options, { guess: 'boolean', file: 'string', layout: 'string' });
  return runImport(options, () => planOf(source, options.layout));
}

/**
 * Refuses an unknown option, or an option whose value is not of the type that `types` gives. `sample` is always
 * allowed.
 */
function checkOptions(options: ImportOptions, types: Readonly<Record<string, 'string' | 'boolean'>>): void {
  checkOptionNames(options, ['sample', ...Object.keys(types)]);
  for (const [name, type] of Object.entries(types)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined && typeof value !== type)
      refuse(`Option '${name}' must be a ${type} (found ${describeKind(value)}).`);
  }
}

/**
 * Runs the steps that all imports share: make a plan with `planOf`, correct it by the sample, and build the definition.
 */
function runImport(options: ImportOptions, planOf: (guesser: Guesser, notes: Note[]) => Plan): ImportedSchema {
  const notes: Note[] = [];
  const guesser = createGuessRecorder(options.guess === true);
  const plan = planOf(guesser, notes);
  const sample = withDetectedMarks(options.sample ?? [], 'sample record', notes);
  const sampler = createSampler(plan, notes);
  for (const record of sample) sampler.add(record);
  const imported = finishImport(
    sampler.correctedPlan(guesser),
    guesser,
    options.file === undefined ? [] : [options.file],
  );
  return { ...imported, notes: imported.notes.map(noteText) };
}
