import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { groupBy } from '../../base/values/collections.js';
import { listOf } from '../audit/wording.js';
import { findLayouts, prefixOf } from './layouts.js';
import type { Note } from './notes.js';
import type { Equate } from './basic/parse-include.js';

// Names that programs give to these numbers, which are no attributes.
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

const isConstant = ({ name, attribute, owner }: Equate): boolean =>
  owner === undefined &&
  constants
    .get(String(attribute))
    ?.split(' ')
    .includes(name.toUpperCase().replace(/^@|\$$/g, '')) === true;

/** The equates of the one record that an include lays out, or of the one that is `wanted`. */
export function chooseLayout(all: readonly Equate[], wanted: string | undefined, notes: Note[]): readonly Equate[] {
  const equates = withoutAliases(all).filter((equate) => !isConstant(equate));
  const layouts = findLayouts(equates);
  const names = listOf([...new Set(layouts.map(({ name }) => name))], 40);
  if (wanted === undefined) {
    // Numbers that are given by `$define`, among a layout in EQU statements, are constants.
    const stated = layouts.filter((layout) =>
      layout.equates.some(({ isPlain, owner }) => isPlain || owner !== undefined),
    );
    const [only, ...others] = stated.length === 1 && stated[0]?.equates[1] !== undefined ? stated : layouts;
    if (others.length > 0)
      refuse(`There are several layouts here: ${names}. Choose one with --layout, or the option layout.`);
    const chosen = new Set(only?.equates);
    const left = equates.filter((equate) => !chosen.has(equate)).map(({ name }) => name);
    if (left.length > 0)
      notes.push(
        `Left out ${listOf(left)}, as no part of the layout ${only?.name ?? ''}. --layout can choose another.`,
      );
    return equates.filter((equate) => chosen.has(equate));
  }

  const key = wanted.toUpperCase().replace(/[._$]$/, '');
  const words = key.split(/[._$]+/).length;
  const prefixed = equates.filter(({ name }) => prefixOf(name, words) === key);
  const named = layouts.find(({ name }) => name.toUpperCase().replace(/[._$]$/, '') === key)?.equates;
  // A prefix takes its own names and no others, but an array takes all of its names.
  const chosen = named?.some(({ owner }) => owner !== undefined) === true || prefixed.length === 0 ? named : prefixed;
  if (chosen === undefined)
    refuse(`There is no layout ${describeValue(wanted)} here${layouts.length === 0 ? '' : `, only ${names}`}.`);
  if (chosen === prefixed && new Set(chosen.flatMap(({ owner }) => owner?.toUpperCase() ?? [])).size > 1)
    refuse(`The prefix ${describeValue(wanted)} is in several layouts. Choose one of ${names}.`);
  return chosen;
}

/** T24 gives each field a second name, such as `Customer_Name` for `EB.CUS.NAME`, or `Box_Lid_size` for `BX.LID_SIZE`. */
function withoutAliases(equates: readonly Equate[]): Equate[] {
  const firsts = groupBy(equates, ({ attribute }) => attribute);
  const isAlias = ({ name, attribute }: Equate): boolean =>
    /^[A-Z][A-Za-z\d]*_[A-Z\d_]\w*$/.test(name) &&
    /[a-z]/.test(name) &&
    firsts.get(attribute)?.[0].name.includes('.') === true;
  return equates.filter((equate) => !isAlias(equate));
}
