import { describeValue } from '../issues/describe-value.js';
import { textType } from './conversion.js';
import { groupBy, longestText, whyNotStored, type Plan } from './plan.js';

export const equateStart = /^\s*EQU(?:ATE)?\s/i;

interface Equate {
  readonly name: string;
  readonly attribute: number;
}

/** Works out a file's layout from a BASIC include. It gives no types, so every field is text. */
export function planEquates(source: string): Plan {
  const notes: string[] = [];
  const equates = parseEquates(source, notes).sort((a, b) => a.attribute - b.attribute);
  const chosen = Array.from(groupBy(equates, ({ attribute }) => attribute).values(), ([first, ...others]) => {
    if (others.length > 0)
      notes.push(
        `${first.name}: stands for ${others.map(({ name }) => name).join(', ')} too, which map attribute ${first.attribute} as well.`,
      );
    return first;
  });
  const prefix = commonPrefix(chosen.map(({ name }) => name));
  if (prefix !== '') notes.push(`Dropped the prefix ${prefix} from every name.`);
  if (chosen.length > 0)
    notes.push(
      'Equates give no types and no dictionary: each field is a string, and its dictionary item is taken to have its name.',
    );
  return {
    columns: chosen.map(({ name, attribute }) => ({
      id: name.slice(prefix.length),
      heading: name,
      stored: textType,
      attribute,
      depth: 0,
      pointOverrides: false,
      association: undefined,
    })),
    virtuals: [],
    notes,
  };
}

function parseEquates(source: string, notes: string[]): Equate[] {
  const equates: Equate[] = [];
  let isContinued = false;
  for (const [index, line] of source.split(/\r\n?|[\n\xfe\uf8fe]/).entries()) {
    // Quoted text goes first, so that its commas and semicolons separate nothing.
    for (const statement of line
      .replace(/"[^"]*"|'[^']*'/g, '""')
      .split(';')
      .map((text) => text.trim())) {
      if (/^([*!]|\/\/|REM(\s|$))/i.test(statement)) break;
      if (statement === '') continue;
      const skip = (text: string, reason: string): number =>
        notes.push(`Skipped ${describeValue(text)} on line ${index + 1}: ${reason}.`);
      const isTooLong = statement.length > longestText;
      if (isTooLong || (!isContinued && !equateStart.test(statement))) {
        skip(statement, isTooLong ? 'it is over 100,000 characters' : 'it is not an EQU statement');
        continue;
      }
      isContinued = statement.endsWith(',');
      // Brackets may hold commas, as in REC<1,2>.
      for (const part of statement.replace(equateStart, '').match(/(?:[^,(<]|[(<][^()<>]*[)>]?)+/g) ?? []) {
        const equate = parseEquate(part.trim());
        if (typeof equate !== 'string') equates.push(equate);
        else if (part.trim() !== '') skip(part.trim(), equate);
      }
    }
  }
  return equates;
}

/** Reads `NAME TO 3`, or `NAME TO REC(3)` or `REC<3>`. Otherwise it gives the reason why not. */
function parseEquate(text: string): Equate | string {
  const [name = '', keyword = '', ...rest] = text.split(/\s+/);
  const target = /^(?:(\d+)|(?!(?:CHAR|UNICHAR|SPACE|SYSTEM)\()[A-Z][\w.$%]*[(<](\d+)[)>])$/i.exec(rest.join(''));
  if (keyword.toUpperCase() !== 'TO' || target === null) return 'it does not equate a name to an attribute number';
  const attribute = Number(target[1] ?? target[2]);
  return whyNotStored(attribute) ?? { name, attribute };
}

/** The leading words that all the names share, with their last separator. */
function commonPrefix([first = '', ...others]: readonly string[]): string {
  if (others.length === 0) return '';
  let length = first.length - 1;
  for (const name of others) {
    let shared = 0;
    while (
      shared < Math.min(length, name.length - 1) &&
      name.charAt(shared).toUpperCase() === first.charAt(shared).toUpperCase()
    )
      shared++;
    length = shared;
  }
  const shared = first.slice(0, length);
  return shared.slice(0, Math.max(...['.', '_', '$'].map((separator) => shared.lastIndexOf(separator))) + 1);
}
