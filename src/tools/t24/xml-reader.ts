import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';

/** A start tag. */
export interface Tag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** Whether it closes itself. */
  readonly isEmpty: boolean;
}

/** Reads the little of XML that a row uses, from left to right. */
export interface XmlReader {
  /** Passes over white space, comments and processing instructions, and says whether anything follows. */
  hasMore(): boolean;
  /** Takes what a sticky pattern matches here. */
  take(pattern: RegExp): RegExpExecArray | null;
  open(): Tag;
  /** Takes the end tag of `name`, if that is next. */
  close(name: string): boolean;
  /** The text up to the next tag. */
  text(): string;
  /** Refuses what is next. */
  expected(what: string): never;
}

export const doctypeCause = 'has a DOCTYPE, which could define entities or name other files; remove it';

export const refuseXml = (cause: string): never => refuse(`The XML ${cause}.`);

const entities = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const patterns = {
  space: /[ \t\n]*/y,
  tagName: /<([\w:.-]+)/y,
  attribute: /[ \t\n]+([\w:.-]+)[ \t\n]*=[ \t\n]*(?:"([^"<]*)"|'([^'<]*)')/y,
  tagEnd: /[ \t\n]*(\/?)>/y,
  endTag: /<\/([\w:.-]+)[ \t\n]*>/y,
};
const mostAttributes = 20;

export function createXmlReader(given: string): XmlReader {
  // XML reads every line end as a line feed.
  const xml = given.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  let at = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(xml);
    if (match !== null) at = pattern.lastIndex;
    return match;
  }

  function between(start: string, end: string): string | undefined {
    if (!xml.startsWith(start, at)) return undefined;
    const [from, to] = [at + start.length, xml.indexOf(end, at + start.length)];
    if (to < 0) refuseXml(`has ${start} with no ${end}`);
    at = to + end.length;
    return xml.slice(from, to);
  }

  const skipRemark = (): boolean => (between('<!--', '-->') ?? between('<?', '?>')) !== undefined;

  function expected(what: string): never {
    const next = xml.slice(at, at + 50);
    if (/^<!DOCTYPE/i.test(next)) refuseXml(doctypeCause);
    return refuseXml(`${next === '' ? 'ends' : `has ${describeValue(next)}`} where ${what} should be`);
  }

  return {
    expected,
    take,
    hasMore() {
      do take(patterns.space);
      while (skipRemark());
      return at < xml.length;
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
        const [start, end] = [at, xml.indexOf('<', at)];
        at = end < 0 ? xml.length : end;
        text += unescape(xml.slice(start, at));
        const literal = between('<![CDATA[', ']]>');
        if (literal !== undefined) text += literal;
        else if (!skipRemark()) return text;
      }
    },
  };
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
