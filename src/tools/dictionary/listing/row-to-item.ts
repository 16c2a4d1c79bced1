import { describeValue } from '../../../base/issues/describe-value.js';
import { unicodeDelimiters } from '../../../base/record/delimiters.js';
import { isComputingCode } from '../items/conversion.js';
import { isPickItemType } from '../items/item-attributes.js';
import { isPhrase, refuseListingLine, type Database, type Row } from './row.js';

const { vm } = unicodeDelimiters;
const giveItemsAdvice = 'Give the dictionary as items; see docs/exporting.md.';

/**
 * Returns the attributes of the dictionary item that a row of a listing shows. Refuses a row that leaves out something
 * that the schema depends on.
 */
export function attributesOfRow(row: Row, database: Database): string[] {
  if (isPickItemType(row.type.toUpperCase())) return attributesOfPickItem(row, database);
  const { line, id, type, location, conversion, heading, format, depth, association } = row;
  const attributes = [type, location, conversion, heading, format, depth, association];
  if (isPhrase(type) && !id.startsWith('@')) {
    // A final underscore continues a phrase in the next attribute, which the listing shows in the next column.
    const end = attributes.findIndex((text, index) => index > 0 && !text.trim().endsWith('_'));
    if (end < 0 || (end > 1 && attributes[end] === ''))
      refuseListingLine(
        line,
        `the phrase ${describeValue(id)} goes on after an underscore, and the rest is not shown. ${giveItemsAdvice}`,
      );
  }
  return attributes;
}

/** Returns the attributes of a Pick-style item, whose type is A or S. */
function attributesOfPickItem(row: Row, database: Database): string[] {
  const { line, id, type, conversion, heading, format, association } = row;
  const name = `the ${type.charAt(0)} item ${describeValue(id)}`;
  if (database === 'UniData')
    refuseListingLine(line, `these columns don't show the codes of ${name}. ${giveItemsAdvice}`);
  let { location, correlative } = row;
  // If the item has a correlative (attribute 8), QM shows that in the place of the attribute number.
  if (database === 'QM' && !/^\d*$/.test(location)) {
    // QM shows only the first letter of a type, so an SQ item from UniData looks like an S item with no format.
    if (format === '' && id.startsWith('@')) return ['SQ', location];
    if (location.split(vm).some(isComputingCode)) {
      correlative = location;
      location = '0';
    } else if (format !== '') {
      refuseListingLine(line, `${name} shows its correlative in the place of its attribute number. ${giveItemsAdvice}`);
    }
  }
  const [, width = '', justification = ''] = /^(\d*)(.*)$/s.exec(format) ?? [];
  return [type, location, heading, association, '', '', conversion, correlative, justification, width];
}
