import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { messageOf } from '../../../src/base/issues/describe-value.js';
import { fromT24Xml } from '../../../src/t24.js';
import { sentenceToCause, type InputContext } from '../../../src/tools/cli/input/input.js';
import { itemFromNested, itemFromXml } from '../../../src/tools/cli/input/nested-records.js';
import { readXmlRows } from '../../../src/tools/cli/input/xml-rows.js';
import { runs } from '../../support/arbitraries.js';

/** The records and the faults of a file that arrives `size` bytes at a time. */
async function read(xml: string, size = Infinity): Promise<{ rows: string[]; faults: string[] }> {
  const bytes = Buffer.from(xml);
  const chunks: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  const rows: string[] = [];
  const faults: string[] = [];
  const reject = (place: string, cause: string): void => void faults.push(`${place} ${cause}`);
  for await (const batch of readXmlRows(Readable.from(chunks), 'f', { reject } as InputContext))
    rows.push(...batch.map(({ _id, record }) => `${_id}=${record}`));
  return { rows, faults };
}

const row = (id: number, text: string): string => `<row id="${id}"><c1>${text}</c1></row>`;

test.each([
  ['<![CDATA[', ']]>'],
  ['<!--', '-->'],
  ['<?', '?>'],
])('a row that is cut after %s does not swallow the next', async (opener, closer) => {
  const faults = [`f:1 the XML has ${opener} with no ${closer}`];
  const cut = `<row id="1"><c1>${opener}a\n${row(2, 'b')}\n`;
  for (const size of [1, Infinity]) {
    expect(await read(cut, size)).toEqual({ rows: ['2=b'], faults });
    expect(await read(cut + row(3, `c${opener}${closer}`), size)).toEqual({ rows: ['2=b', '3=c'], faults });
    expect(await read(cut + row(3, closer), size)).toEqual({ rows: ['2=b', `3=${closer}`], faults });
  }
});

test('a comment between rows that has no end is reported', async () => {
  expect(await read(`${row(1, 'a')}\r\n\r<!-- note\n${row(2, 'b')}`)).toEqual({
    rows: ['1=a', '2=b'],
    faults: ['f:3 it has <!-- with no -->'],
  });
});

test('the rest of a row over 64 MiB is passed over, and its lines are counted', async () => {
  const xml = `<rows>${row(1, `${'a'.repeat(65 * 1024 * 1024)}\n`)}\n${row(2, 'b')}\nend</rows>`;
  expect(await read(xml, 65_536)).toEqual({
    rows: ['2=b'],
    faults: ['f:1 it is longer than the limit of 64 MiB', 'f:4 it is not in a <row>'],
  });
});

test.each([row(9, 'x'), '<row id="9"/>', '<![CDATA[', '</row>'])('CDATA may quote %s', async (text) => {
  expect(await read(row(1, `<![CDATA[${text}]]>`))).toEqual({ rows: [`1=${text}`], faults: [] });
});

test('wherever a row is cut, it is reported on its line and the others are read', async () => {
  const text = fc.constantFrom('a', '<![CDATA[a]]>', '<!-- b -->a', '<?b?>a', '<!---->a<![CDATA[]]>');
  const lines = fc.array(fc.tuple(text, fc.option(fc.nat(), { freq: 2 })), { maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(lines, fc.constantFrom('\n', '\r\n', '\r'), fc.nat(99), async (given, lineEnd, size) => {
      const written = given.map(([cell, cut], index) => {
        const whole = row(index, cell);
        return cut === null ? whole : whole.slice(0, '<row id'.length + (cut % (whole.length - '<row id'.length)));
      });
      const { rows, faults } = await read(written.join(lineEnd), size + 1);
      expect([rows, faults.map((fault) => fault.split(' ')[0])]).toEqual([
        given.flatMap(([, cut], index) => (cut === null ? `${index}=a` : [])),
        given.flatMap(([, cut], index) => (cut === null ? [] : `f:${index + 1}`)),
      ]);
    }),
    runs(500),
  );
});

test('plain cells and cells in order, which have quick paths, read as any others do', () => {
  const index = fc.constantFrom(1, 1, 2, 3, 10, 207);
  const text = fc.constantFrom('', 'a', 'é "b" >', '12', '&amp;', '\n', '\uf8fd', '&#xf8fe;');
  const cells = fc.array(fc.tuple(index, index, index, text, fc.boolean()), { maxLength: 5 });
  fc.assert(
    fc.property(cells, fc.boolean(), (given, isSorted) => {
      if (isSorted) given.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
      const write = (space: string): string =>
        `<row id="1">${given
          .map(([c, m, s, cell, isSpeltOut]) => {
            const indexes = `${m > 1 || isSpeltOut ? ` m="${m}"` : ''}${s > 1 ? ` s="${s}"` : ''}`;
            return `<c${c}${indexes}${space}>${cell}</c${c}>`;
          })
          .join('')}</row>`;
      let expected;
      try {
        // A space in its tag keeps a cell from being plain.
        expected = itemFromNested('1', fromT24Xml(write(' ')).record, undefined);
      } catch (error) {
        expected = sentenceToCause(messageOf(error));
      }
      expect(itemFromXml(write(''), undefined, undefined)).toEqual(expected);
    }),
    runs(1000),
  );
});
