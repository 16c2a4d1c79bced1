import fc from 'fast-check';
import { expect, test } from 'vitest';
import { importListing, printSchema } from '../../../../src/dictionary.js';
import { InvalidParameterError } from '../../../../src/index.js';
import { runs } from '../../../support/arbitraries.js';
import { imported } from '../items.js';
import { csv, listings, qm, qmListing } from './listings.js';

/** The refusal of a listing, or `undefined` if it gives a module. Any other error is thrown. */
function refusalOf(listing: string): string | undefined {
  try {
    printSchema(importListing(listing, { guess: true }));
    return undefined;
  } catch (error) {
    if (error instanceof InvalidParameterError) return error.message;
    throw error;
  }
}

const cut = (text: string, width: number): string[] => text.match(new RegExp(`.{1,${width}}`, 'g')) ?? [];

/** Breaks at the last space that fits, and otherwise at the width. */
function wrap(text: string, width: number): string[] {
  if (text.length <= width) return [text];
  const space = text.lastIndexOf(' ', width);
  const end = space > 0 ? space : width;
  return [text.slice(0, end), ...wrap(text.slice(end).trimStart(), width)];
}

function linesOfItem(id: string, record: string): string[][] {
  const [type = '', location = '', conversion = '', heading = '', format = '', depth = '', association = ''] =
    record.split('^');
  const cells = [
    cut(id, 12),
    [type],
    wrap(location, 14),
    cut(conversion, 6),
    cut(heading, 12),
    [format],
    [depth],
    cut(association, 8),
  ];
  const height = Math.max(...cells.map((pieces) => pieces.length));
  return Array.from({ length: height }, (_, index) => cells.map((pieces) => pieces[index] ?? ''));
}

const name = fc
  .array(fc.constantFrom('ORDER', 'DATE', 'NO', 'CUSTOMER', 'X', 'AMOUNT'), { minLength: 1, maxLength: 5 })
  .map((words) => words.join('_'));
const field = fc.record({
  id: name,
  attribute: fc.integer({ min: 1, max: 20 }),
  conversion: fc.constantFrom('', 'MD2', 'MD25,$Z-', 'D DMY[2,A3,4]', 'TCUSTOMERS;X;;1', 'MTS'),
  heading: name.map((text) => text.replaceAll('_', ' ')),
  isNamed: fc.boolean(),
  isListed: fc.boolean(),
});

test('a wrapped listing gives what its items give, unless it is refused as ambiguous', () => {
  let read = 0;
  const settings = runs(60);
  fc.assert(
    fc.property(fc.uniqueArray(field, { selector: ({ id }) => id, minLength: 1 }), name, (fields, stem) => {
      const association = `${stem}.ROWS`;
      const items: Record<string, string> = {};
      for (const { id, attribute, conversion, heading, isNamed } of fields)
        items[id] = `D^${attribute}^${conversion}^${heading}^10L^M^${isNamed ? association : ''}`;
      items[association] = `PH^${fields.flatMap(({ id, isListed }) => (isListed ? id : [])).join(' ')}`;
      const listing = qmListing(fields.length + 1, ...Object.entries(items).flatMap((item) => linesOfItem(...item)));
      if (refusalOf(listing)?.includes('one name or several')) return;
      expect(importListing(listing)).toEqual(imported(items));
      read++;
    }),
    settings,
  );
  expect(read).toBeGreaterThan(settings.numRuns * 0.9);
});

test('a damaged listing gives a module, or a refusal that names a line or the lack of headings', () => {
  const junk = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 6 }),
    fc.constantFrom('', '\n', '\r', '\f', '\t', ' ', '"', ',', '_', '...', 'é', '\uf8fe', '\uf8fd', '\x1b[', 'A', 'PH'),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(90), junk), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...Object.values(listings)), edits, (listing, changes) => {
      const damaged = changes.reduce((text, [place, length, inserted]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + inserted + text.slice(at + (length % 3 === 0 ? length : inserted.length));
      }, listing);
      expect(refusalOf(damaged) ?? 'read').toMatch(/^(read$|Line \d+ of the listing: |The listing has no headings)/);
    }),
    runs(200),
  );
});

test('a capture that stops anywhere before its count is refused', () => {
  for (let end = 0; end < qm.indexOf(' listed'); end++) expect(refusalOf(qm.slice(0, end))).toBeDefined();
});

test.each<[string, () => string, RegExp]>([
  ['too many lines', () => qm + '\n'.repeat(200_000), /over the limit/],
  ['too much text', () => qm + 'x'.repeat(2 ** 24), /over the limit/],
  ['a very long line', () => qm.replace('TITLE', ' \t'.repeat(500_000) + 'x'), /^Line 13 .*too long/],
  ['very many columns', () => qm.replaceAll('ASSOC...', `ASSOC...${' a'.repeat(900)}`), /no headings/],
  ['very many tabs', () => qm.replace('TITLE', `${'\t'.repeat(900)}x`), /^Line 13 .*does not line up/],
  ['very many cells', () => csv + ','.repeat(1_000_000), /^Line 9 .*too many cells/],
  ['very many quotes', () => csv + '"'.repeat(1_000_001), /^Line 9 .*never closed/],
  ['very many cleared screens', () => qm + '\x1b[Hx'.repeat(300_000), /over the limit/],
])('%s are refused', (_, listing, message) => {
  expect(refusalOf(listing())).toMatch(message);
});
