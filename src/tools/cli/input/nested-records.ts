// Turns the inputs that have no marks, nested arrays and T24 XML, into records with Unicode marks.

import type { MarkedItem } from '../../audit/marked-item.js';
import { messageOf } from '../../../base/issues/describe-value.js';
import type { Issue } from '../../../base/issues/issue.js';
import type { Charset } from '../../../base/record/charset.js';
import { unicodeDelimiters } from '../../../base/record/delimiters.js';
import { fromMvRecord } from '../../../base/record/mv-record.js';
import { textFormat } from '../../../base/record/record-format.js';
import { nestCells, readRow } from '../../t24/from-xml.js';
import { maxCellsPerRow, type XmlCell } from '../../t24/row.js';
import { sentenceToCause } from './input.js';

const format = textFormat(unicodeDelimiters);

/**
 * Whether text is a T24 `<row>`, perhaps after a declaration. Any other XML is taken for the plain text of a record.
 */
export const isXmlRow = (text: string): boolean =>
  /^\s*<(row[\s/>]|\?xml\s[^>]*>\s*<(row[\s/>]|!DOCTYPE\s+row\b)|!DOCTYPE\s+row\b)/.test(text);

/** Returns the record in a T24 `<row>`, or a string that says why the row can't be read. */
export function itemFromXml(xml: string, id: string | undefined, charset: Charset | undefined): MarkedItem | string {
  try {
    const { _id, cells } = readRow(xml, id);
    const mayHoldMarks = format.anyMark.test(xml) || xml.includes('&#');
    const record = mayHoldMarks ? undefined : joinCells(cells);
    return record === undefined ? itemFromNested(_id, nestCells(cells), charset) : toDecodedItem(_id, record, charset);
  } catch (error) {
    return sentenceToCause(messageOf(error));
  }
}

/**
 * Joins cells into a record directly, which is faster than nesting them first. Returns `undefined` if the cells are out
 * of order or repeated, or if the record would be very large. The caller then uses `itemFromNested`.
 */
function joinCells(cells: readonly XmlCell[]): string | undefined {
  const { am, vm, svm } = format;
  let record = '';
  let last: Omit<XmlCell, 'text'> = { attribute: 1, value: 1, subvalue: 1 };
  for (const cell of cells) {
    const attributes = cell.attribute - last.attribute;
    const values = cell.value - (attributes === 0 ? last.value : 1);
    const subvalues = cell.subvalue - (attributes === 0 && values === 0 ? last.subvalue : 1);
    const marks = attributes + values + subvalues;
    if (Math.min(attributes, values, subvalues) < 0 || (marks === 0 && cell !== cells[0])) return undefined;
    if (record.length + marks + cell.text.length >= maxCellsPerRow) return undefined;
    if (marks !== 1) record += am.repeat(attributes) + vm.repeat(values) + svm.repeat(subvalues);
    else if (attributes === 1) record += am;
    else record += values === 1 ? vm : svm;
    record += cell.text;
    last = cell;
  }
  return record;
}

/** Returns the record for nested arrays such as `['A', ['B', 'C']]`, or a string that says why they can't be one. */
export function itemFromNested(
  id: string,
  nested: readonly unknown[],
  charset: Charset | undefined,
): MarkedItem | string {
  const issues: Issue[] = [];
  const record = fromMvRecord(nested, format, issues);
  const [issue] = issues;
  if (issue !== undefined) {
    const subject = issue.position === undefined ? 'the record' : `the cell <${issue.position.replaceAll('.', ',')}>`;
    return sentenceToCause(issue.message.replace(/^(Field '[^']*'|The \w+)/, subject));
  }
  return toDecodedItem(id, record, charset);
}

/**
 * Makes the item. With a `charset`, each run of characters from U+0080 to U+00FF is taken for stored bytes and decoded.
 * A run that is not valid in that encoding stays as it is.
 */
function toDecodedItem(id: string, record: string, charset: Charset | undefined): MarkedItem {
  const decode = (text: string): string =>
    charset === undefined ? text : text.replace(/[\x80-\xff]+/g, (run) => charset.decode(run) ?? run);
  return { _id: decode(id), record: decode(record), delimiters: unicodeDelimiters, wasNested: true };
}
