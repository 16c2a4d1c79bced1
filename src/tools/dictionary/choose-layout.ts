import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { groupBy } from '../../base/values/collections.js';
import { joinAndTruncate } from '../audit/wording.js';
import { findLayouts, prefixOf } from './layouts.js';
import type { Note } from './notes.js';
import type { Equate } from './basic/parse-include.js';

// Well-known constants, by their value. `EQU TAB TO 9` defines a constant, and does not name attribute 9.
const constants = new Map(
  Object.entries({
    1: 'TRUE YES ON OTHERWISE',
    7: 'BEL BELL',
    9: 'TAB',
    10: 'LF',
    13: 'CR',
    27: 'ESC ESCAPE',
    251: 'TM',
    252: 'SM SVM',
    253: 'VM',
    254: 'AM FM',
    255: 'IM RM SM',
  }),
);

const isWellKnownConstant = ({ name, attribute, owner }: Equate): boolean =>
  owner === undefined &&
  constants
    .get(String(attribute))
    ?.split(' ')
    .includes(name.toUpperCase().replace(/^@|\$$/g, '')) === true;

/**
 * Returns the equates that describe one record. `wanted` is the user's `layout` option: the name of an array or a
 * table, or a prefix. Without `wanted`, an include that lays out several records is refused.
 */
export function chooseLayout(all: readonly Equate[], wanted: string | undefined, notes: Note[]): readonly Equate[] {
  const equates = withoutT24Aliases(all).filter((equate) => !isWellKnownConstant(equate));
  const layouts = findLayouts(equates);
  const names = joinAndTruncate([...new Set(layouts.map(({ name }) => name))], 40);
  if (wanted === undefined) {
    // If exactly one layout uses `EQU … TO` or an array, and it has two names or more, it is the record. The other
    // layouts are bare numbers from `$define` or `LIT`, and are taken to be constants.
    const explicit = layouts.filter((layout) =>
      layout.equates.some(({ isPlain, owner }) => isPlain || owner !== undefined),
    );
    const [only, ...others] = explicit.length === 1 && explicit[0]?.equates[1] !== undefined ? explicit : layouts;
    if (others.length > 0)
      refuse(`There are several layouts here: ${names}. Choose one with --layout, or the option layout.`);
    const chosen = new Set(only?.equates);
    const left = equates.filter((equate) => !chosen.has(equate)).map(({ name }) => name);
    if (left.length > 0)
      notes.push(
        `Left out ${joinAndTruncate(left)}, as no part of the layout ${only?.name ?? ''}. --layout can choose another.`,
      );
    return equates.filter((equate) => chosen.has(equate));
  }

  const key = wanted.toUpperCase().replace(/[._$]$/, '');
  const words = key.split(/[._$]+/).length;
  const prefixed = equates.filter(({ name }) => prefixOf(name, words) === key);
  const named = layouts.find(({ name }) => name.toUpperCase().replace(/[._$]$/, '') === key)?.equates;
  // If `wanted` names an array, choose all of its equates. If it is a prefix, choose only the names with that prefix.
  const chosen = named?.some(({ owner }) => owner !== undefined) === true || prefixed.length === 0 ? named : prefixed;
  if (chosen === undefined)
    refuse(`There is no layout ${describeValue(wanted)} here${layouts.length === 0 ? '' : `, only ${names}`}.`);
  if (chosen === prefixed && new Set(chosen.flatMap(({ owner }) => owner?.toUpperCase() ?? [])).size > 1)
    refuse(`The prefix ${describeValue(wanted)} is in several layouts. Choose one of ${names}.`);
  return chosen;
}

/**
 * Removes the second name that T24 gives each field, such as `Customer_Name` for `EB.CUS.NAME`, or `Box_Lid_size` for
 * `BX.LID_SIZE`.
 */
function withoutT24Aliases(equates: readonly Equate[]): Equate[] {
  const byAttribute = groupBy(equates, ({ attribute }) => attribute);
  const isAlias = ({ name, attribute }: Equate): boolean =>
    /^[A-Z][A-Za-z\d]*_[A-Z\d_]\w*$/.test(name) &&
    /[a-z]/.test(name) &&
    byAttribute.get(attribute)?.[0].name.includes('.') === true;
  return equates.filter((equate) => !isAlias(equate));
}
