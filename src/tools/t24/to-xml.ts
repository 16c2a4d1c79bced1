import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { maxPosition, maxRecordSize, recordTooLarge } from '../../base/record/limits.js';
import { isObject } from '../../base/values/guards.js';
import { maxCellsPerRow, type T24Row } from './row.js';

/** Finds a character that XML 1.0 can't hold, even as a reference such as `&#1;`. */
const unwritable = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Cs}]/u;
const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/**
 * Writes a row as T24 keeps it in SQL, on one line. It is the inverse of {@link fromT24Xml}.
 * Throws `InvalidParameterError` for a character that XML can't hold.
 *
 * @example
 * ```ts
 * import { toT24Xml } from 'mvschema/t24';
 *
 * toT24Xml({ _id: '7', record: [null, ['a', 'b']] }); // => '<row id="7" xml:space="preserve"><c2>a</c2><c2 m="2">b</c2></row>'
 * ```
 */
export function toT24Xml(row: T24Row): string {
  const { _id, record }: Readonly<Record<string, unknown>> = isObject(row) ? row : {};
  if (typeof _id !== 'string' || !Array.isArray(record))
    refuse('The row must be { _id, record }, with a string and an MvRecord.');
  if (record.length > maxPosition) refuse(`The record has more than ${maxPosition} attributes.`);
  let xml = `<row id="${escape(_id, 'The id')}" xml:space="preserve">`;
  let cells = 0;

  /**
   * Appends the elements for a record, attribute, value or subvalue to `xml`. An empty cell is left out unless
   * `isNeeded`, which is set for a last cell that shows how long its list is: `['a', null]` needs `<c1 m="2"/>`.
   */
  function write(cell: unknown, position: readonly number[], isNeeded: boolean): void {
    if (Array.isArray(cell) && position.length < 3) {
      cells += Math.max(cell.length - 1, 0);
      if (cells >= maxCellsPerRow) refuse('The record has more than 1,000,000 cells, counting the empty ones.');
      const count = position.length === 0 ? cell.length : Math.max(cell.length, 1);
      for (let index = 1; index <= count; index++)
        write(cell[index - 1], [...position, index], index === count && (isNeeded || count > 1));
      return;
    }
    const text = cell ?? '';
    if (text === '' && !isNeeded) return;
    const subject = `The cell <${position.join()}>`;
    if (typeof text !== 'string') refuse(`${subject} must be a string or null (found ${describeKind(text)}).`);
    const [attribute = 1, value = 1, subvalue = 1] = position;
    const tag = `c${attribute}${value > 1 || subvalue > 1 ? ` m="${value}"` : ''}${subvalue > 1 ? ` s="${subvalue}"` : ''}`;
    xml += text === '' ? `<${tag}/>` : `<${tag}>${escape(text, subject)}</c${attribute}>`;
    refuseOversizedXml(xml);
  }

  write(record, [], true);
  return refuseOversizedXml(`${xml}</row>`);
}

function refuseOversizedXml(text: string): string {
  return text.length > maxRecordSize ? refuse(`The XML ${recordTooLarge.cause}.`) : text;
}

/** Escapes text for XML. Throws for a character that XML can't hold, naming the text as `subject`. */
function escape(text: string, subject: string): string {
  const code = unwritable.exec(refuseOversizedXml(text))?.[0].charCodeAt(0);
  if (code !== undefined)
    refuse(`${subject} holds U+${code.toString(16).toUpperCase().padStart(4, '0')}, which XML can't hold.`);
  return text.replace(/[&<>"\t\n\r]/g, (character) => entities[character] ?? `&#${character.charCodeAt(0)};`);
}
