import { maxPosition } from '../../../base/record/limits.js';
import { codeLines, type CodeLine } from './code-lines.js';
import { maxTextLength } from '../items/item-attributes.js';
import type { Equate, Skip } from './parse-include.js';
import { isStoredAttribute } from '../plan.js';

// T24 describes a file as `public table Box { t24: BOX fields:{ BoxName(BOX.NAME)=1 … } }`, alone in a .table
// file or among the methods of a component.

const tableStart = /^(?:(?:public|private|module|published)\s+)?table\s+([\w.]+)\s*(?:\{|$)/;
const field = /^([\w.$]+)\s*(?:\(\s*([^\s()]+)\s*\)\s*)?=\s*(\d+)((?:\.\d+)*)[\s,;]*/;

export const startsTable = (line: string): boolean => line.length <= maxTextLength && tableStart.test(line);

/** Returns the fields of every T24 table in the source as equates, and reports what it cannot read to `skip`. */
export function parseTables(source: string, skip: Skip): Equate[] {
  const equates: Equate[] = [];
  let owner: string | undefined;
  let isInFields = false;
  for (const { number: line, statements, comment } of codeLines(source, splitOffTableComment)) {
    let [rest = ''] = statements;
    if (rest.length > maxTextLength) {
      skip(rest, line, 'it is over 100,000 characters');
      continue;
    }
    owner = tableStart.exec(rest)?.[1] ?? owner;
    const opening = owner === undefined ? null : /\bfields\s*:\s*\{?/.exec(rest);
    if (opening !== null) {
      rest = rest.slice(opening.index + opening[0].length);
      isInFields = true;
    }
    if (!isInFields) continue;

    rest = rest.replace(/^\s*\{?\s*/, '');
    for (let match = field.exec(rest); match !== null; match = field.exec(rest)) {
      const [text, alias = '', name = alias, number = '', part = ''] = match;
      const attribute = Number(number);
      rest = rest.slice(text.length);
      if (attribute > maxPosition) skip(text, line, `its attribute number is over ${maxPosition}`);
      else if (part !== '')
        skip(text, line, `it names only a part of attribute ${number}. Add a field with the path '${number}${part}'`);
      else if (isStoredAttribute(attribute)) equates.push({ name, attribute, owner, isPlain: true, comment });
    }
    if (rest !== '' && !rest.startsWith('}')) skip(rest, line, 'it does not give a name an attribute number');
    if (rest.includes('}')) {
      owner = undefined;
      isInFields = false;
    }
  }
  return equates;
}

function splitOffTableComment(line: string): CodeLine {
  const commentAt = line.search(/#|\/[/*]|; ?\*|$/);
  return { statements: [line.slice(0, commentAt).trim()], comment: line.slice(commentAt) };
}
