import { describe, expect, test } from 'vitest';
import { importDictionary, importListing, printSchema } from '../../../../src/dictionary.js';
import { InvalidParameterError } from '../../../../src/index.js';
import { imported } from '../items.js';
import { csv, expectedModule, listings, qm, qmListing, unidata, universe } from './listings.js';

const moduleOf = (listing: string): string => printSchema(importListing(listing, { guess: true }), { name: 'orders' });
const eachLine = (text: string, change: (line: string) => string): string => text.split('\n').map(change).join('\n');
const withoutLines = (text: string, ...numbers: number[]): string =>
  text
    .split('\n')
    .filter((_, index) => !numbers.includes(index + 1))
    .join('\n');

describe.each(Object.entries(listings))('the %s listing', (_, listing) => {
  test.each<[string, (text: string) => string]>([
    ['as it is', (text) => text],
    ['with CRLF and a byte-order mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['with CR', (text) => text.replaceAll('\n', '\r')],
    ['with spaces after each line', (text) => text.replaceAll('\n', '  \n')],
    ['under a title', (text) => `Our orders, as of May\n\n${text}`],
  ])('gives the module that the items give, %s', (_how, change) => {
    expect(moduleOf(change(listing))).toBe(expectedModule);
  });
});

describe('a capture', () => {
  test.each<[string, string]>([
    ['indented', eachLine(universe, (line) => (/^(DICT|\f)/.test(line) ? line : `    ${line}`))],
    ['with tabs for spaces', qm.replace(/^ {16}/gm, '\t\t')],
    ['with no-break spaces', qm.replaceAll('  ', ' \xa0')],
    ['with a prompt that was rubbed out', unidata.replace('continue...\n', 'continue...\r          \r')],
  ])('may be %s', (_, listing) => {
    expect(moduleOf(listing)).toBe(expectedModule);
  });

  test.each<[string, string, RegExp]>([
    ['an item is lost', withoutLines(qm, 4), /^Line 19 .*counts 7 items, and the lines above it hold 6/],
    ['a page is lost', withoutLines(qm, 3, 4, 5, 6, 7, 8), /^Line 14 .*hold 3/],
    ['the end is lost', withoutLines(qm, 19, 20), /^Line 18 .*no count/],
    ['the first line is lost', withoutLines(qm, 3, 4, 5), /^Line 3 .*first line is missing/],
    ['the line with the start of an id is lost', withoutLines(qm, 7), /^Line 7 .*"_DISCOUNT" has no type/],
    ['only the end of an id is left', withoutLines(qm, 11), /^Line 11 .*"EN" has no type.*lower the count/],
    [
      'UniVerse has lost the start of an id',
      universe.replace(/^PRICE_BEFORE_D.*\n/m, ''),
      /^Line \d+ .*"ISCOUNT" has no type/,
    ],
    [
      'UniData has lost the start of an id',
      unidata.replace(/^PRICE_BEFORE_DI.*\n/m, ''),
      /^Line 7 .*"SCOUNT" has no type/,
    ],
    ['the rest of an association is lost', withoutLines(qm, 6), /^Line 5 .*"ORDER_LI" .*cut from "ORDER_LINES"/],
    ['the rest of an id is lost', withoutLines(qm, 12).replace('TAKEN\n', 'TAKE\n'), /^Line \d+ .*"QUANTITY_TAK/],
    ['a column is lost', eachLine(qm, (line) => line.slice(0, 69)), /^Line 2 .*lack ASSOC/],
    [
      'the ends of lines are lost',
      qm.replaceAll('ASSOC...', 'ASSOC.').replaceAll('ORDER_LI\n', 'ORDER_\n'),
      /^Line 5 .*cut at the end/,
    ],
    ['spaces are squeezed', qm.replace(/^ORDERED +D +/m, 'ORDERED D '), /^Line 4 .*does not line up/],
    [
      'a message comes between',
      qm.replace('TITLE ', 'New mail\nTITLE '),
      /^Line \d+ .*"New mail" on line 13 has no type/,
    ],
    ['a page has other columns', qm.replace(/(Page 2\n@ID)\./, '$1'), /^Line 10 .*differ from those of the first/],
    ['another follows', qm + qm, /^Line 22 .*second listing/],
    ['an id is repeated', qm.replace('ORDERED ', 'SKU     '), /^Line 5 .*"SKU" is on line 4 too/],
    [
      'codes are chained',
      qmListing(1, ['N', 'D', '1', 'MCU'], ['', '', '', 'MD'], ['', '', '', '2']),
      /^Line 2 .*one code or several/,
    ],
    [
      'a mark is at the edge',
      qmListing(1, ['N', 'D', '1', 'MD2,$Z'], [], ['', '', '', 'MCU']),
      /^Line 2 .*one code or several/,
    ],
    [
      'an attribute number is hidden',
      qmListing(1, ['N', 'A', 'MR2', '', '', '8R']),
      /^Line 2 .*A item "N" shows its correlative/,
    ],
    ['a phrase goes on unseen', qmListing(1, ['P', 'PH', 'A B _']), /^Line 2 .*after an underscore/],
    [
      'UniData shows an A item',
      unidata.replace('ORDERED         D', 'ORDERED         A'),
      /^Line 6 .*don't show the codes/,
    ],
  ])('is refused with the line where %s', (_, listing, message) => {
    expect(() => importListing(listing)).toThrow(message);
    expect(() => importListing(listing)).toThrow(InvalidParameterError);
  });

  test('tells the names in a phrase apart by the ids, and refuses where they allow both', () => {
    const field = (id: string, at: number): string[][] => [
      [id.slice(0, 12), 'D', String(at), '', '', '', 'M'],
      [id.slice(12)],
    ];
    const phrase = [
      ['ROWS', 'PH', 'ACTUAL_RETURNS'],
      ['', '', 'DUE'],
    ];
    const apart = [...field('ACTUAL_RETURNS', 1), ...field('DUE', 2), ...phrase];
    expect(importListing(qmListing(3, ...apart)).definition).toMatchObject({ rows: [{ actualReturns: {}, due: {} }] });
    expect(() => importListing(qmListing(4, ...apart, ...field('ACTUAL_RETURNSDUE', 3)))).toThrow(
      /^Line 6 .*one name or several/,
    );
  });

  test("gives QM's A and S items their links and computed values, and passes over SQ items", () => {
    const listing = qmListing(
      4,
      ['DUE', 'A', '6', 'D2/', 'Due', '10R', '', 'C;7'],
      ['NOTE', 'S', '7', '', 'Note', '10L', '', 'D;6'],
      ['SUM', 'A', 'A;N(ORDER) *', '', 'Sum', '8R'],
      ['', '', 'DAYS'],
      ['', '', 'MD2'],
      ['@SYNONYM', 'S', 'ID'],
    );
    expect(importListing(listing)).toEqual(
      imported({
        DUE: 'A^6^Due^C;7^^^D2/^^R^10',
        NOTE: 'S^7^Note^D;6^^^^^L^10',
        SUM: 'A^9^Sum^^^^^A;N(ORDER) * DAYS]MD2^R^8',
      }),
    );
  });

  test("gives UniVerse's A items their correlative, with a note", () => {
    const row = 'ORDERED        A    1 MR2                        Ordered         11R    S';
    const { definition, notes } = importListing(universe.replace(/^ORDERED.*/m, row));
    expect(definition.ordered).toMatchObject({ type: 'number', path: 1, dbDecimals: 2 });
    expect(notes[0]).toMatch(/^ORDERED: UniVerse's listing may not show/);
  });

  test("does not take the second letter of a depth for UniVerse's association", () => {
    const listing = universe.replace(/^ORDERED.*/m, (row) => `${row.slice(0, -1)}M\n${' '.repeat(72)}V`);
    expect(importListing(listing).definition.ordered).toMatchObject([{ type: 'ISOCalendarDate' }]);
  });

  test.each([
    ['letters', 'Größe Maß   '],
    ['bytes', 'Größe Maß'],
  ])('may be padded by %s', (_, heading) => {
    const { definition, headings } = importListing(qm.replace('Ordered     ', heading));
    expect([definition, headings.ordered]).toEqual([importListing(qm).definition, 'Größe Maß']);
  });
});

describe('a spreadsheet', () => {
  test.each<[string, string]>([
    ['a closing count', `${csv}7 record(s) listed\n`],
    ['empty rows, and its headings again', csv.replace('SKU,', `,,,,,,,\n\n${csv.split('\n')[0] ?? ''}\nSKU,`)],
    ['no empty cells at the ends of rows', csv.replace(/,+$/gm, '')],
    ['a remark beside its count', `${csv}7 records listed,,,,,,,,checked\n`],
    ['a cleared screen after its headings', csv.replace('\n', '\r\n\x1b[H\x1b[2J')],
    ['a cleared screen before its headings', `\x1b[H\x1b[2J${csv}`],
    ['a form feed between pages', csv.replace('SKU,', '\fSKU,')],
    [
      'a prompt between pages',
      csv.replace('SKU,', '\x1b[24;1H\x1b[KAction (Abort/Quit/Next/Suppress pagination): N\x1b[H\x1b[2J"SKU",'),
    ],
    ['any text in the columns of an X item', `${csv}NOTES,X,a,b,c,d,e,f\n`],
    ['a fence around it', `\`\`\`csv\n${csv}\`\`\`\n`],
    ['numbers with decimals', csv.replace('D,12', 'D,12.00')],
    ['headings in lower case', csv.replace(/.*/, (line) => line.toLowerCase())],
  ])('may have %s', (_, listing) => {
    expect(moduleOf(listing)).toBe(expectedModule);
  });

  test.each<[string, string, RegExp]>([
    ['a wrong count', `${csv}8 records listed\n`, /^Line 9 .*counts 8 items/],
    ['a missing column', csv.replace('S/M', 'Owner'), /^Line 1 .*lack S\/M/],
    ['a repeated column', csv.replace('NAME', 'CONV'), /^Line 1 .*CONV twice/],
    ['a separator with no quotes', csv.replace('MD0', 'MD0,'), /^Line 6 .*may have moved/],
    ['a format under S/M', `${csv}COST,D,4,MD2,$,Cost,8R,S\n`, /^Line 9 .*"8R" stands where S, M/],
    ['a depth under ASSOC', `${csv}COST,D,4,MD2,$,Cost,,S\n`, /^Line 9 .*"S" stands where an association/],
    ['a format under ASSOC', `${csv}COST,D,4,D2[2,2,4],,8R\n`, /^Line 9 .*"8R" stands where an association/],
    ['a depth under FORMAT', `${csv}COST,D,4,Cost,8R,M,,\n`, /^Line 9 .*"M" stands where a format/],
    ['a missing cell', csv.replace('D,2,,', 'D,2,'), /^Line 4 .*may have moved/],
    ['an end inside a row', csv.slice(0, csv.indexOf(',Taken')), /^Line 6 .*cut short/],
    ['an end inside quotes', csv.slice(0, csv.indexOf('$Z')), /^Line 5 .*never closed/],
    ['the rest of a wrapped cell', csv.replace('QUANTITY', ',,,,,,,NES\nQUANTITY'), /^Line 6 .*no type/],
    ['an id with its accent apart', csv.replace('ORDERED', 'ANNE\u0301E'), /^Line 3 .*accent apart/],
    ['an id with a control character', csv.replace('ORDERED', 'ORDERED\0'), /^Line 3 .*control character/],
    ['an ellipsis', csv.replace('M,ORDER_LINES', 'M,ORDER…'), /^Line 4 .*"ORDER…" may have been cut/],
    ['an id that was run as a formula', csv.replace('@ID,D', '#NAME?,D'), /^Line 2 .*"#NAME\?"/],
  ])('is refused with the line for %s', (_, listing, message) => {
    expect(() => importListing(listing)).toThrow(message);
  });
});

test('a sample corrects a listing too', () => {
  const { definition } = importListing(csv, { sample: [{ _id: '1', record: '1\xfd2' }] });
  expect(definition.ordered).toMatchObject([{ path: 1 }]);
});

test('what is no listing, or is given to the wrong function, is refused with the way out', () => {
  expect(() => importListing('id,name\n1,Ann\n')).toThrow(/no headings of a dictionary.*@ID, TYPE/);
  expect(() => importListing([] as never)).toThrow('must be a string');
  expect(() => importDictionary(csv as never)).toThrow('importListing');
});
