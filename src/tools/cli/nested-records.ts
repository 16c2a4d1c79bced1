import type { MarkedItem } from '../audit/marked-item.js';
import { messageOf } from '../../base/issues/describe-value.js';
import type { Issue } from '../../base/issues/issue.js';
import type { Charset } from '../../base/record/charset.js';
import { unicodeDelimiters } from '../../base/record/delimiters.js';
import { fromMvRecord } from '../../base/record/mv-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { readRow } from '../t24/from-xml.js';
import { toCause } from './input.js';

// Records that have no marks of their own: nested arrays and T24 XML. Each function gives an item, or why there is none.

/** Other XML is a record's text like any other. */
export const isXmlRow = (text: string): boolean =>
  /^\s*<(row[\s/>]|\?xml\s[^>]*>\s*<(row[\s/>]|!DOCTYPE\s+row\b)|!DOCTYPE\s+row\b)/.test(text);

export function fromXml(xml: string, id: string | undefined, charset: Charset | undefined): MarkedItem | string {
  try {
    const { _id, record } = readRow(xml, id);
    return fromNested(_id, record, charset);
  } catch (error) {
    return toCause(messageOf(error));
  }
}

/** With a `charset`, text that could be its bytes is. */
export function fromNested(id: string, nested: readonly unknown[], charset: Charset | undefined): MarkedItem | string {
  const issues: Issue[] = [];
  const record = fromMvRecord(nested, textFormat(unicodeDelimiters), issues);
  const [issue] = issues;
  if (issue !== undefined) {
    const subject = issue.position === undefined ? 'the record' : `the cell <${issue.position.replaceAll('.', ',')}>`;
    return toCause(issue.message.replace(/^(Field '[^']*'|The \w+)/, subject));
  }
  const decode = (text: string): string =>
    charset === undefined ? text : text.replace(/[\x80-\xff]+/g, (run) => charset.decode(run) ?? run);
  return { _id: decode(id), record: decode(record), delimiters: unicodeDelimiters, wasNested: true };
}
