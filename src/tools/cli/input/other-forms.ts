// Recognises inputs that users may try but that can't be read safely, such as a hashed file, a spreadsheet or a tape
// image. A "form" here is the rest of a message that starts "<input> is": what the input is, and what to do instead.

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { linesOf, commentStart } from '../../dictionary/basic/code-lines.js';
import { isListing } from '../../dictionary/listing/read-listing.js';
import { CommandError } from '../terminal.js';

/** Thrown for an input whose format can't be read. */
export class FormError extends CommandError {
  /** What the input is and what to do instead, such as `UTF-32. Save it as UTF-8.` */
  readonly form: string;

  constructor(name: string, form: string) {
    super(`${name} is ${form}`);
    this.form = form;
  }
}

const exportAdvice =
  'Export it as JSON Lines with the program basic/MVSCHEMA.EXPORT in this package; see docs/exporting.md.';
const describeHashedFile = (database: string): string =>
  `a ${database} hashed file, which only the database can read. ${exportAdvice}`;

const listingColumns = '@ID, TYPE, LOC, CONV, NAME, FORMAT, S/M and ASSOC';
const workbook = `a spreadsheet workbook. If it lists a dictionary, save that sheet as CSV, with the columns ${listingColumns}. If it holds records, they have lost their attribute numbers, so go back to the database's file. ${exportAdvice}`;
const tape = `a T-DUMP or another tape image, which only a database can load. Attach it as a tape, and load it into an empty file with T-LOAD (T.LOAD on some databases). Then: ${exportAdvice}`;

/** The advice for JSON with named properties in place of a record, such as a web API returns. */
export const namedJsonAdvice = `Its own names don't say which attribute holds each value, so go back to the database's file. ${exportAdvice}`;

/**
 * A dynamic hashed file is a folder. For each database: a file that such a folder always has, and a pattern for the
 * names of all its files.
 */
const dynamicFileParts: readonly (readonly [database: string, part: string, parts: RegExp])[] = [
  ['UniVerse', 'DATA.30', /^(DATA|OVER)\.30$/],
  ['UniData', 'dat001', /^(dat|over|idx)\d{3}$/],
  ['QM', '~0', /^~\d+$/],
  ['QM', '%0', /^%\d+$/],
];

/** Patterns for the first bytes of binary files, each with the form to report. */
const signatures: readonly (readonly [RegExp, string])[] = [
  [/^([^]{2}\xef\xac|\xac\xef)[^]{0,8}\0/, describeHashedFile('UniVerse')],
  [/^JBC_[^]*\0/, describeHashedFile('jBASE')],
  [/^\x9a[\x20\x21]\0/, describeHashedFile('QM')],
  // An .xlsx (a zip with `xl/` entries), an .ods (a zip that starts with its MIME type), or an .xls.
  [
    /^PK\x03\x04([^]*xl\/(workbook|worksheets|_rels|styles|theme)|[^]{26}mimetype[\w/.]*spreadsheet)|^\xd0\xcf\x11\xe0/,
    workbook,
  ],
  // A tape's label has its block size and the time.
  [/^\xff?L ?[\dA-F]{4} +\d\d:\d\d:\d\d/, tape],
  [
    /^(\x1f\x8b|PK\x03\x04|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|[^]{257}ustar)/,
    'an archive. Unpack it, and give a file or a folder from it.',
  ],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff|[{[<]\0\0\0|\0\0\0[{[<])/, 'UTF-32. Save it as UTF-8.'],
];

/** Patterns for the first text of a file, each with the form to report. The first match wins. */
const textForms: readonly (readonly [RegExp, string])[] = [
  [/[\0-\x08][^]*[\0-\x08]/, `binary, perhaps a hashed file, which only the database can read. ${exportAdvice}`],
  [
    /^[ \t]*[^\s<].*<row\s+id\s*=/m,
    'T24 XML with other columns beside it, as in a SQL spool or CSV. Select XMLRECORD alone, with no quoting: each row has its id.',
  ],
  [
    /^[A-Z][\w.]*,[\w.]*\/[^,\n]*,[^,\n/]*\/[^,\n]*,|^[^\s,/]+\/[^\s,/]*\/-?\d[^\s,]*,[\w.]+:\d+:\d+=/m,
    `OFS messages, which hold no whole records, and may hold a password. Give the rows of T24 XML instead. Or: ${exportAdvice}`,
  ],
  [
    /^\W{0,2}(LIST|SORT|CT)[ .-]|\b(records?|items?|record\(s\)) listed|\bField ?\.{3}|^ *0{0,3}1:? .*\r?\n *0{0,3}2\b/im,
    `a captured listing, which wraps and cuts what it shows. Only a LIST DICT with its headings is read, as a dictionary. ${exportAdvice}`,
  ],
  [/^\s*</, `XML, but with no T24 <row>. ${exportAdvice}`],
  [
    /^.*([,;\t|]).*\r?\n.*\1/,
    `CSV or other delimited text, which has no place for values and subvalues. ${exportAdvice} Only a dictionary is read from CSV, under the headings ${listingColumns}.`,
  ],
];

const basicStart =
  /^(COM(MON)?\s*\/|(COM|COMMON|DIM|DIMENSION|SUBROUTINE|PROGRAM|FUNCTION|DEFFUN|[$#][A-Z]+)\s+[A-Z][\w.$%]*\s*([(,;]|\s\S|$))/i;

/** Returns the form of a folder that is a dynamic hashed file, or `undefined` for any other folder. */
export function describeIfDynamicFile(folder: string): string | undefined {
  const [database] =
    dynamicFileParts.find(([, part, parts]) => {
      if (!existsSync(join(folder, part))) return false;
      // A directory file may happen to have a record called `DATA.30`, so most of the names must match.
      const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
      return names.filter((name) => parts.test(name)).length * 2 > names.length;
    }) ?? [];
  return database && describeHashedFile(database);
}

/** Returns the form of a file whose first bytes match one of the `signatures`, or else `undefined`. */
export const describeIfKnownBinary = (start: string): string | undefined =>
  signatures.find(([pattern]) => pattern.test(start))?.[1];

/**
 * Returns the likeliest form of a file that no reader accepts. `start` is its first bytes, one character for each, and
 * `head` is the same bytes decoded as text.
 */
export function describeUnsupportedText(start: string, head: string): string {
  if (isListing(head)) return 'a listed dictionary, not records. Give it as the dictionary.';
  // On a tape with no label, each item still ends in an attribute mark and a text or record mark.
  if (/^[^\0-\x1f\xfe]{1,255}\xfe[^\0]*?\xfe[\xfb\xff][^\0-\x1f\xfe]{1,255}\xfe/.test(start)) return tape;
  const [statement = ''] = linesOf(head)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !commentStart.test(line));
  if (basicStart.test(statement))
    return 'BASIC that gives no attribute a name. Give an include with EQU statements, or a T24 .FIELDS routine.';
  const [, form] = textForms.find(([pattern]) => pattern.test(head.slice(0, 4000))) ?? [];
  if (form !== undefined) return form;
  return /[\xfd\xfe]/.test(start.slice(2)) || /[ýþ]/.test(head)
    ? `a raw record, or several with no ids. Give the folder that it is in. Or: ${exportAdvice}`
    : `not JSON, T24 XML, an include or a T24 table. ${exportAdvice}`;
}
