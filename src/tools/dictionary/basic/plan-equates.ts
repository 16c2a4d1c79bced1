import { groupBy } from '../../../base/values/collections.js';
import { describeCount, joinAndTruncate } from '../../audit/wording.js';
import { chooseLayout } from '../choose-layout.js';
import { linesOf } from './code-lines.js';
import { textType } from '../items/conversion.js';
import { differOnlyInPrefix, majorityPrefix, prefixOf } from '../layouts.js';
import { informationalNote, type Note } from '../notes.js';
import { describeSkip, ignoredDirectiveNotes, parseInclude, type Equate } from './parse-include.js';
import { parseTables, startsTable } from './parse-table.js';
import type { PlannedColumn, Plan } from '../plan.js';
import { synonymNote } from '../items/synonyms.js';

const mostSkipsShown = 10;

/** Works out a file's layout from a BASIC include or a T24 table. These give no types, so every field is text. */
export function planSchemaFromEquates(source: string, layout: string | undefined): Plan {
  const notes: Note[] = [];
  let skips = 0;
  const parse = linesOf(source).some((line) => startsTable(line.trim())) ? parseTables : parseInclude;
  const all = parse(source, (...skipped) => {
    if (++skips <= mostSkipsShown) notes.push(describeSkip(...skipped));
  });
  if (skips > mostSkipsShown) notes.push(`Skipped ${describeCount(skips - mostSkipsShown, 'more statement')}.`);
  if (parse === parseInclude) notes.push(...ignoredDirectiveNotes(source));

  const chosen = chooseOnePerAttribute(chooseLayout(all, layout, notes), notes);
  // Find the prefix from the `EQU … TO` names alone, so that one `$define` with another prefix can't stop it being
  // removed.
  const plain = chosen.filter(({ isPlain }) => isPlain);
  const prefix = commonPrefix((plain.length > 1 && layout === undefined ? plain : chosen).map(({ name }) => name));
  if (chosen.length > 0) {
    const text =
      'Equates give no types and no dictionary: each field is a string, and its dictionary item is taken to have its name';
    notes.push(
      informationalNote(
        undefined,
        `${text}${prefix === '' ? '' : ` without ${prefix} in front`}.`,
        `${text}, without a common prefix.`,
      ),
    );
  }
  const columns = chosen.map(({ name, attribute, comment, isPlain }): PlannedColumn => {
    const hasPrefix = name.length > prefix.length && name.toUpperCase().startsWith(prefix.toUpperCase());
    // OpenInsight ends each name with a dollar sign, as in `NAME$`, which is dropped.
    const id = name.slice(hasPrefix ? prefix.length : 0).replace(/(?<=.)\$$/, '');
    const heading = comment === '' ? name : comment;
    return { id, dictionary: id, heading, stored: textType, yieldsName: !isPlain, attribute, depth: 0 };
  });
  return { columns, virtuals: [], associations: new Map(), idLookups: [], notes };
}

/**
 * Returns one equate for each attribute, in attribute order. The first name for an attribute wins, and an `EQU … TO`
 * comes before other forms. But a name without the usual prefix looks like a constant, and gives way to a name that has
 * the prefix: `MAX.TRIES TO 3` gives way to `CUST.CITY TO 3`.
 */
function chooseOnePerAttribute(equates: readonly Equate[], notes: Note[]): Equate[] {
  const main = majorityPrefix(equates, 1);
  const isMain = ({ name }: Equate): boolean => main === undefined || prefixOf(name, 1) === main;
  const groups = groupBy(
    [...equates].sort((a, b) => a.attribute - b.attribute),
    ({ attribute }) => attribute,
  );
  const chosen = Array.from(groups.values(), (group) => {
    const first = group.find(({ isPlain }) => isPlain) ?? group[0];
    const rival = isMain(first) ? undefined : group.find(isMain);
    const equate = rival === undefined || differOnlyInPrefix(first.name, rival.name) ? first : rival;
    const others = group.filter(({ name }) => name !== equate.name).map(({ name }) => name);
    if (others.length > 0) notes.push(synonymNote(equate.name, others, equate.attribute));
    return equate;
  });
  const strays = chosen.filter((equate) => !isMain(equate) && equate.owner === undefined).map(({ name }) => name);
  if (strays.length > 0) {
    notes.push(
      `${joinAndTruncate(strays)}: without the prefix of the others, so perhaps no field. To leave such names out, give --layout ${main ?? ''}.`,
    );
  }
  return chosen;
}

/**
 * Returns the leading words that all the names share, with the last separator: `EB.CUS.` for `EB.CUS.NAME` and
 * `EB.CUS.CITY`.
 */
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
