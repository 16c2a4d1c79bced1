import type { MvRecord } from 'mvschema';
import { describeKind, describeValue } from '../../base/issues/describe-value.js';
import { maxPosition, maxRecordSize, recordTooLarge } from '../../base/record/limits.js';
import { maxCellsPerRow, type XmlCell, type T24Row } from './row.js';
import { createXmlReader, refuseXml, type Tag, type XmlReader } from './xml-reader.js';

/** One attribute: its values, each an array of subvalues. There is a hole for each one that the XML leaves out. */
type Grid = ((string | undefined)[] | undefined)[];

const tooManyCells = 'has more than 1,000,000 cells, counting the empty ones';

/**
 * Reads a row as T24 keeps it in SQL: `cN` is the attribute, `m` the value and `s` the subvalue.
 * Throws `InvalidParameterError` for anything else, a DOCTYPE and unknown entities among it.
 *
 * @example
 * ```ts
 * import { fromT24Xml } from 'mvschema/t24';
 *
 * fromT24Xml('<row id="7"><c1>Ann</c1><c3>a</c3><c3 m="2">b</c3></row>'); // => { _id: '7', record: ['Ann', null, ['a', 'b']] }
 * ```
 */
export function fromT24Xml(xml: string): T24Row {
  if (typeof xml !== 'string') refuseXml(`must be a string (found ${describeKind(xml)})`);
  const { _id, cells } = readRow(xml, undefined);
  return { _id, record: nestCells(cells) };
}

/**
 * Parses a row into its id and its cells, in the order of the XML. `knownId` is the id from a column beside the XML,
 * such as RECID. If it is given, `<row>` need not have an id, but must not have a different one.
 */
export function readRow(xml: string, knownId: string | undefined): { _id: string; cells: XmlCell[] } {
  if (xml.length > maxRecordSize) refuseXml(recordTooLarge.cause);
  const reader = createXmlReader(xml);
  reader.hasMore();
  const row = reader.open();
  if (row.name !== 'row') refuseXml(`starts with the element ${describeValue(row.name)}, not with <row>`);
  refuseUnknownXmlAttributes(row, 'id');
  const _id = row.attributes.get('id') ?? knownId ?? refuseXml('has no id in its <row>');
  if (_id !== (knownId ?? _id)) refuseXml(`has the id ${describeValue(_id)}, but _id is ${describeValue(knownId)}`);

  const cells: XmlCell[] = [];
  while (!row.isEmpty) {
    if (!reader.hasMore()) reader.expected('</row>');
    if (reader.close('row')) break;
    if (!reader.takePlainCells(cells)) cells.push(readCell(reader));
    if (cells.length > maxCellsPerRow) refuseXml(tooManyCells);
  }
  if (reader.hasMore()) reader.expected('nothing but the one row');
  return { _id, cells };
}

/** Arranges cells into nested arrays by position. Throws if a position is given twice, or there are too many cells. */
export function nestCells(cells: readonly XmlCell[]): MvRecord {
  const attributes: (Grid | undefined)[] = [];
  let count = 0;
  /**
   * Returns the array index for `position`. It first counts the cells that `parts` must grow by, and throws at the
   * limit, so that a huge position is refused before any memory is used for it.
   */
  function indexWithinLimit(parts: readonly unknown[], position: number): number {
    count += Math.max(position - Math.max(parts.length, 1), 0);
    if (count >= maxCellsPerRow) refuseXml(tooManyCells);
    return position - 1;
  }

  for (const { attribute, value, subvalue, text } of cells) {
    const values = (attributes[indexWithinLimit(attributes, attribute)] ??= []);
    const subvalues = (values[indexWithinLimit(values, value)] ??= []);
    if (subvalues[subvalue - 1] !== undefined) refuseXml(`gives the cell <${attribute},${value},${subvalue}> twice`);
    subvalues[indexWithinLimit(subvalues, subvalue)] = text;
  }
  return [...attributes].map(toAttribute);
}

function readCell(reader: XmlReader): XmlCell {
  const tag = reader.open();
  const cell = { ...positionOfTag(tag), text: tag.isEmpty ? '' : reader.text() };
  if (!tag.isEmpty && !reader.close(tag.name)) reader.expected(`</${tag.name}>`);
  return cell;
}

function positionOfTag(tag: Tag): Omit<XmlCell, 'text'> {
  const attribute = Number(/^c([1-9]\d*)$/.exec(tag.name)?.[1]);
  if (!(attribute <= maxPosition))
    refuseXml(`has the element ${describeValue(tag.name)} in a row, where only c1 to c${maxPosition} can be`);
  refuseUnknownXmlAttributes(tag, 'm', 's');
  const index = (name: string): number => {
    const text = tag.attributes.get(name) ?? '1';
    if (!/^0*[1-9]\d*$/.test(text)) refuseXml(`has ${name}=${describeValue(text)} in <${tag.name}>; count from 1`);
    return Number(text);
  };
  return { attribute, value: index('m'), subvalue: index('s') };
}

/**
 * Throws if a tag has an XML attribute other than `known`, `xml:…` and `xmlns…`. An unknown one might change the
 * position or the meaning of the text, so it can't be ignored.
 */
function refuseUnknownXmlAttributes({ name, attributes }: Tag, ...known: string[]): void {
  for (const key of attributes.keys()) {
    if (!known.includes(key) && !/^xml(:|ns)/.test(key))
      refuseXml(`has the unknown attribute ${describeValue(key)} in <${name}>`);
  }
}

/** Turns an attribute into its `MvRecord` form, which has `null` for empty and no array around a lone cell. */
function toAttribute(grid: Grid = []): MvRecord[number] {
  const toCell = (text = ''): string | null => (text === '' ? null : text);
  const values = [...grid].map((parts = []) => (parts.length > 1 ? [...parts].map(toCell) : toCell(parts[0])));
  const [first = null] = values;
  return values.length > 1 || Array.isArray(first) ? values : first;
}
