import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { maxCellsPerRow, type XmlCell } from './row.js';

/** A start tag. */
export interface Tag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** Whether the tag closes itself, as `<c1/>` does. */
  readonly isEmpty: boolean;
}

/** Reads, from left to right, the small subset of XML that a T24 row uses. */
export interface XmlReader {
  /** Passes over white space, comments and processing instructions, and says whether anything follows. */
  hasMore(): boolean;
  /**
   * A quick path: reads the next cells into `cells` for as long as they have the usual form, `<c3 m="2">text</c3>` with
   * no entities. Returns whether it read any.
   */
  takePlainCells(cells: XmlCell[]): boolean;
  /** Reads a start tag, and throws if something else is next. */
  open(): Tag;
  /** Reads the end tag of `name` if that is next, and returns whether it was. */
  close(name: string): boolean;
  /** Reads the text up to the next tag, with entities and CDATA resolved. */
  text(): string;
  /** Throws an error that quotes what comes next, and says that `what` should be there. */
  expected(what: string): never;
}

export const doctypeCause = 'has a DOCTYPE, which could define entities or name other files; remove it';

export const refuseXml = (cause: string): never => refuse(`The XML ${cause}.`);

/**
 * The sections of XML inside which `<` does not start a tag: a comment, a processing instruction and CDATA. `edge`
 * finds the section's opener or closer, and `isText` says whether its content is part of the cell's text.
 */
const sections = [
  { opener: '<!--', closer: '-->', edge: /<!--|-->/g, isText: false },
  { opener: '<?', closer: '?>', edge: /<\?|\?>/g, isText: false },
  { opener: '<![CDATA[', closer: ']]>', edge: /<!\[CDATA\[|]]>/g, isText: true },
];

export type Section = (typeof sections)[number];

export const sectionAt = (xml: string, at: number): Section | undefined =>
  sections.find(({ opener }) => xml.startsWith(opener, at));

export const unclosedCause = ({ opener, closer }: Section): string => `has ${opener} with no ${closer}`;

const entities = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const patterns = {
  space: /[ \t\n]*/y,
  tagName: /<([\w:.-]+)/y,
  attribute: /[ \t\n]+([\w:.-]+)[ \t\n]*=[ \t\n]*(?:"([^"<]*)"|'([^'<]*)')/y,
  tagEnd: /[ \t\n]*(\/?)>/y,
  plainCell: /<c([1-9]\d{0,3})(?: m="[1-9]\d{0,5}")?(?: s="[1-9]\d{0,5}")?>[^<&]*<\/c\1>/y,
  endTag: /<\/([\w:.-]+)[ \t\n]*>/y,
};
const mostAttributes = 20;

export function createXmlReader(given: string): XmlReader {
  // XML reads every line end as a line feed.
  const xml = (given.includes('\r') ? given.replace(/\r\n?/g, '\n') : given).replace(/^\ufeff/, '');
  let at = 0;

  /** Matches a sticky pattern at the current position and, if it matches, moves past the match. */
  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(xml);
    if (match !== null) at = pattern.lastIndex;
    return match;
  }

  /** Moves past a section, and returns its text: the content of CDATA, and `''` for the other kinds. */
  function takeSection(section: Section): string {
    const { opener, closer } = section;
    const from = at + opener.length;
    const to = xml.indexOf(closer, at + opener.length);
    if (to < 0) refuseXml(unclosedCause(section));
    at = to + closer.length;
    return section.isText ? xml.slice(from, to) : '';
  }

  function expected(what: string): never {
    const next = xml.slice(at, at + 50);
    if (/^<!DOCTYPE/i.test(next)) refuseXml(doctypeCause);
    return refuseXml(`${next === '' ? 'ends' : `has ${describeValue(next)}`} where ${what} should be`);
  }

  return {
    expected,
    takePlainCells(cells) {
      const { plainCell } = patterns;
      const first = at;
      for (plainCell.lastIndex = at; cells.length <= maxCellsPerRow && plainCell.test(xml); at = plainCell.lastIndex)
        cells.push(plainCellAt(xml, at, plainCell.lastIndex));
      return at > first;
    },
    hasMore() {
      for (;;) {
        take(patterns.space);
        const section = sectionAt(xml, at);
        if (section === undefined || section.isText) return at < xml.length;
        takeSection(section);
      }
    },
    open() {
      const name = take(patterns.tagName)?.[1] ?? expected('a tag');
      const attributes = new Map<string, string>();
      for (let match = take(patterns.attribute); match !== null; match = take(patterns.attribute)) {
        const [, key = '', double, single = ''] = match;
        if (attributes.has(key)) refuseXml(`gives the attribute ${describeValue(key)} twice in one tag`);
        if (attributes.size === mostAttributes) expected('the end of the tag');
        attributes.set(key, unescape((double ?? single).replace(/[\t\n]/g, ' ')));
      }
      return { name, attributes, isEmpty: (take(patterns.tagEnd) ?? expected('the end of the tag'))[1] === '/' };
    },
    close(name) {
      const start = at;
      if (take(patterns.endTag)?.[1] !== name) at = start;
      return at > start;
    },
    text() {
      let text = '';
      for (;;) {
        const start = at;
        const end = xml.indexOf('<', at);
        at = end < 0 ? xml.length : end;
        text += unescape(xml.slice(start, at));
        const section = sectionAt(xml, at);
        if (section === undefined) return text;
        text += takeSection(section);
      }
    },
  };
}

const space = 0x20;
const quote = 0x22;
const greater = 0x3e;
const letterM = 0x6d;
const zero = 0x30;

/**
 * Parses the cell that `patterns.plainCell` matched from `start` to `end`. Nearly every cell has that form, and reading
 * character codes is much quicker than using capture groups.
 */
function plainCellAt(xml: string, start: number, end: number): XmlCell {
  const cell = { attribute: 0, value: 1, subvalue: 1, text: '' };
  let at = start + '<c'.length;
  let code = xml.charCodeAt(at);
  for (; code !== space && code !== greater; code = xml.charCodeAt(++at))
    cell.attribute = cell.attribute * 10 + code - zero;
  const endTagLength = at - start + '/>'.length;
  for (; code === space; code = xml.charCodeAt(++at)) {
    const isValue = xml.charCodeAt(at + 1) === letterM;
    let index = 0;
    for (at += ' m="'.length; (code = xml.charCodeAt(at)) !== quote; at++) index = index * 10 + code - zero;
    if (isValue) cell.value = index;
    else cell.subvalue = index;
  }
  cell.text = xml.slice(at + 1, end - endTagLength);
  return cell;
}

function unescape(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(\d{1,10});|#x([\da-fA-F]{1,8});|(\w{1,30});)?/g, (reference, ...groups: unknown[]) => {
    const [decimal, hex, name] = groups;
    const code = typeof hex === 'string' ? parseInt(hex, 16) : Number(decimal);
    if (code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    return (
      entities.get(String(name)) ??
      refuseXml(reference === '&' ? 'has a bare &, which must be written &amp;' : `has the unknown entity ${reference}`)
    );
  });
}
