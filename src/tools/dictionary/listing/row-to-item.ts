import { describeValue } from '../../../base/issues/describe-value.js';
import { unicodeDelimiters } from '../../../base/record/delimiters.js';
import { computes } from '../items/conversion.js';
import { isPickType } from '../items/item-attributes.js';
import { isPhrase, refuseLine, type Database, type Row } from './row.js';

const { vm } = unicodeDelimiters;
const giveItems = 'Give the dictionary as items; see docs/exporting.md.';

/** The attributes of the item that a row shows. Refuses a row that leaves out something that the schema depends on. */
export function attributesOfRow(row: Row, database: Database): string[] {
  if (isPickType(row.type.toUpperCase())) return pickAttributes(row, database);
  const { line, id, type, location, conversion, heading, format, depth, association } = row;
  const attributes = [type, location, conversion, heading, format, depth, association];
  if (isPhrase(type) && !id.startsWith('@')) {
    // An underscore carries a phrase on to the next attribute, which is the next cell.
    const end = attributes.findIndex((text, index) => index > 0 && !text.trim().endsWith('_'));
    if (end < 0 || (end > 1 && attributes[end] === ''))
      refuseLine(
        line,
        `the phrase ${describeValue(id)} goes on after an underscore, and the rest is not shown. ${giveItems}`,
      );
  }
  return attributes;
}

function pickAttributes(row: Row, database: Database): string[] {
  const { line, id, type, conversion, heading, format, association } = row;
  const name = `the ${type.charAt(0)} item ${describeValue(id)}`;
  if (database === 'UniData') refuseLine(line, `these columns don't show the codes of ${name}. ${giveItems}`);
  let { location, correlative } = row;
  // QM shows attribute 8, if there is one, in the place of the attribute number.
  if (database === 'QM' && !/^\d*$/.test(location)) {
    // It also shows only the first letter of a type, so UniData's SQ items look like S items with no format.
    if (format === '' && id.startsWith('@')) return ['SQ', location];
    if (location.split(vm).some(computes)) {
      correlative = location;
      location = '0';
    } else if (format !== '') {
      refuseLine(line, `${name} shows its correlative in the place of its attribute number. ${giveItems}`);
    }
  }
  const [, width = '', justification = ''] = /^(\d*)(.*)$/s.exec(format) ?? [];
  return [type, location, heading, association, '', '', conversion, correlative, justification, width];
}
