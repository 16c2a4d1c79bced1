import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InvalidParameterError, latin1Delimiters, type MvRecord } from '../../../src/index.js';
import { toMvRecord } from '../../../src/base/record/mv-record.js';
import { fromT24Xml, toT24Xml } from '../../../src/t24.js';
import { runs } from '../../support/arbitraries.js';
import { mv } from '../../support/records.js';

const row = (cells: string): string => `<row id="1">${cells}</row>`;

test.each<[string, MvRecord]>([
  ['', []],
  ['<c2>b</c2><c1 m="1" s="1">a</c1>', ['a', 'b']],
  ['<c1>b</c1><c1 m="2" s="3">c</c1>', [['b', [null, null, 'c']]]],
  ["<c2 m='3'/>", [null, [null, null, null]]],
  ['<c1 s="2">x</c1>', [[[null, 'x']]]],
  ['\n  <c1> a </c1>\n  <!-- <c2>b</c2> -->\n', [' a ']],
  ['<c1>&lt;&amp;lt;&#252;&#x1F600;&quot;&apos;&gt;</c1>', ['<&lt;ü😀"\'>']],
  ['<c1>a<![CDATA[</c1>&amp;]]><!-- b -->c</c1>', ['a</c1>&amp;c']],
  ['<c1>a\r\nb&#13;</c1>', ['a\nb\r']],
])('%j is %j', (cells, record) => {
  expect(fromT24Xml(row(cells))).toEqual({ _id: '1', record });
});

test('a declaration, a byte-order mark and xml:space make no difference', () => {
  expect(fromT24Xml("\ufeff<?xml version='1.0'?>\n<row id='7;1' xml:space='preserve'/>\n")).toEqual({
    _id: '7;1',
    record: [],
  });
});

test.each([
  [`<!DOCTYPE row [<!ENTITY a "b">]>${row('')}`, 'DOCTYPE'],
  [row('<c1>&nbsp;</c1>'), 'unknown entity &nbsp;'],
  [row('<c1>&constructor;</c1>'), 'unknown entity'],
  [row('<c1>&#xD800;</c1>'), 'unknown entity'],
  [row('<c1>a & b</c1>'), 'bare &'],
  [row('<c1>a</c1><c1 m="1">b</c1>'), '<1,1,1> twice'],
  [row('<c1 m="1" m="2"/>'), '"m" twice'],
  [row('<c1 m="0"/>'), 'count from 1'],
  [row('<c1 n="2"/>'), 'unknown attribute "n"'],
  [row('<c0/>'), 'only c1 to c65535'],
  [row('<c65536/>'), 'only c1 to c65535'],
  [row('<c1 m="1000001"/>'), '1,000,000 cells'],
  [row('<c1 m="600000"/><c2 s="600000"/>'), '1,000,000 cells'],
  [row('<c1><b>a</b></c1>'), 'where </c1> should be'],
  [row('stray'), 'where a tag should be'],
  [row('') + row(''), 'nothing but the one row'],
  ['<row id="1"><c1>a</c1>', 'ends where </row> should be'],
  ['<row/>', 'no id'],
  ['<rows/>', 'not with <row>'],
])('%j is refused', (xml, cause) => {
  expect(() => fromT24Xml(xml)).toThrow(cause);
});

test('what is at a limit is read and written, and what is over it is not', () => {
  const longest = fromT24Xml(row('<c1 m="1000000"/>'));
  expect(toT24Xml(longest)).toContain('<c1 m="1000000"/>');
  expect(() => toT24Xml({ _id: '1', record: [...longest.record, 'a'] })).toThrow('1,000,000 cells');
  const text = 'a'.repeat(64 * 1024 * 1024);
  expect(fromT24Xml(row(`<c1>${text.slice(50)}</c1>`)).record[0]?.length).toBe(text.length - 50);
  expect(() => fromT24Xml(row(`<c1>${text}</c1>`))).toThrow('64 MiB');
  expect(() => toT24Xml({ _id: '1', record: [text] })).toThrow('64 MiB');
});

test('writing leaves out empty cells but the last, and refuses what XML cannot hold', () => {
  expect(toT24Xml({ _id: 'a"\n', record: [null, ['<', null, null], [['', 'x']], null] })).toBe(
    '<row id="a&quot;&#10;" xml:space="preserve"><c2>&lt;</c2><c2 m="3"/><c3 m="1" s="2">x</c3><c4/></row>',
  );
  expect(() => toT24Xml({ _id: '1', record: [null, ['a', '\x1b']] })).toThrow('<2,2> holds U+001B');
  expect(() => toT24Xml({ _id: '1', record: [5] as never })).toThrow('<1> must be a string or null');
  expect(() => toT24Xml(null as never)).toThrow('must be { _id, record }');
  expect(() => fromT24Xml(null as never)).toThrow('must be a string');
});

test('any record comes back from its XML', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', ' ', '\n', '\r', '\t', '&', '<', '>', '"', '😀', '^', '^', ']', '|'),
    maxLength: 30,
  });
  fc.assert(
    fc.property(text, text, (_id, stored) => {
      const record = toMvRecord(mv(stored), latin1Delimiters);
      expect(fromT24Xml(toT24Xml({ _id, record }))).toEqual({ _id, record });
    }),
    runs(1000),
  );
});

test('any text is refused by name, or is a row that can be written back', () => {
  const piece = fc.constantFrom(
    ...[
      '<c1>a</c1>',
      '<c2 m="2"/>',
      '<c3 s="2">b</c3>',
      '<c1',
      '</c1>',
      '<c4>',
      '</c4>',
      ' m="3"',
      " s='9999999'",
      '>',
      '/>',
    ],
    ...[
      '&amp;',
      '&#65;',
      '&',
      '&x;',
      '<!--',
      '-->',
      '<![CDATA[',
      ']]>',
      '<?',
      '?>',
      '<!DOCTYPE',
      '</row>',
      '"',
      '\r',
      'é',
    ],
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      let read;
      try {
        read = fromT24Xml(row(pieces.join('')));
      } catch (error) {
        expect(error).toBeInstanceOf(InvalidParameterError);
        return;
      }
      expect(fromT24Xml(toT24Xml(read))).toEqual(read);
    }),
    runs(3000),
  );
});
