import { describeValue } from '../../../base/issues/describe-value.js';
import { refuse } from '../../../base/issues/errors.js';
import { unicodeDelimiters, latin1Delimiters } from '../../../base/record/delimiters.js';
import { maxPosition } from '../../../base/record/limits.js';
import { groupBy } from '../../../base/values/collections.js';
import { listOf } from '../../audit/wording.js';
import { unknownSign } from '../basic/basic-values.js';
import { textType } from '../items/conversion.js';
import { longestText } from '../items/item-attributes.js';
import { unicodeMark } from '../items/items.js';
import type { Note } from '../notes.js';
import { parseFieldsRoutine } from './parse-t24-fields.js';
import { isStored, inRecordOrder, type Plan, type Column, type Rules, type Named } from '../plan.js';
import { synonymNote } from '../items/synonyms.js';

/** The layout of a T24 application. */
export interface T24Plan extends Plan {
  /** A column for each name that it gives, whether or not that becomes a field. */
  readonly named: readonly Column[];
  readonly application: string | undefined;
  /** Those of the notes that put positions in doubt. */
  readonly doubts: readonly string[];
}

/** An option such as `1...99` allows every value between its ends, so the options around it are no complete list. */
const optionRange = /\w ?\.{3} ?-?\w/;

/** The type of what an input routine takes. `options` are those of a field with none, such as `OK_NOK_`. */
function describe(id: string, routine: string, options: string): Omit<Column, 'attribute' | 'depth'> {
  const isList = routine === '' && !/[\0\xfc\xfd\uf8fc]/.test(options) && !optionRange.test(options);
  const members = isList ? [...new Set(options.split('_'))].filter(Boolean) : [];
  let stored = textType;
  if (routine === 'D') stored = { type: 'ISOCalendarDate', dbFormat: 'YYYYMMDD' };
  if (routine === 'AMT' || routine === 'R') stored = { type: 'number', dbFormat: 'decimal' };
  return { id, dictionary: id, heading: '', stored, inputChecks: members.length > 0 ? { enum: members } : {} };
}

const applicationIn = (text: string): string[] => /^[A-Z][\w.$]*(?=$|[\xfc-\xfe\uf8fc])/i.exec(text) ?? [];

/** `35.1` is at most 35 characters and at least 1. */
function lengthChecks(length: string, hasOptions: boolean): Rules {
  const [most = 0, least = 0] = length.split('.').map((part) => (/^\d{1,6}$/.test(part.trim()) ? Number(part) : 0));
  return {
    ...(least > 0 && { required: true }),
    ...(!hasOptions && least > 1 && least <= most && { minLength: least }),
    ...(!hasOptions && most > 0 && { maxLength: most }),
  };
}

/** Works out a layout from a .FIELDS routine. */
export function planT24Fields(source: string, layout: string | undefined): T24Plan {
  const { fields, application, doubts } = parseFieldsRoutine(source);
  const notes: Note[] = [...doubts];
  if (fields.length === 0) refuse('The routine defines no field.');
  if (layout !== undefined && layout.toUpperCase() !== application?.toUpperCase())
    refuse(`There is no layout ${describeValue(layout)} here. A .FIELDS routine has only one.`);
  const parts = fields.map(({ name }): NameParts => {
    const [, outer = ' ', inner = ' ', language, id = ''] =
      /^(?:XX([.<>-]))?(?:XX([.<>-]))?(LL\.)?\s*(.+)$/s.exec(name) ?? [];
    // Languages are the values of a field by itself, and the subvalues of a column.
    if (language !== undefined && inner === ' ')
      return ' .'.includes(outer) ? { id, outer: '.', inner } : { id, outer, inner: '.' };
    // Columns that share subvalues share their rows too.
    return { id, outer: outer === '.' && inner !== ' ' ? inner : outer, inner };
  });
  const rows = findGroups(parts, 'outer', notes);
  const subrows = findGroups(parts, 'inner', notes);
  const ids = new Set<string>();
  const columns = fields.map(({ attribute, length, type, checkFile }, index): Column => {
    const { id = '', outer, inner } = parts[index] ?? {};
    const [routine = '', options = ''] = type.split('\xfe');
    if (routine.includes(unknownSign)) notes.push(`${id}: a string, since its type is not plain text in the routine.`);
    const column = describe(id, routine, options);
    const isRepeated = ids.has(id);
    ids.add(id);
    return {
      ...column,
      ...(isRepeated && { dictionary: undefined }),
      attribute,
      depth: outer === ' ' ? 0 : inner === ' ' ? 1 : 2,
      association: rows.get(index),
      subrows: rows.has(index) ? subrows.get(index) : undefined,
      lookedUpIn: applicationIn(checkFile),
      inputChecks: { ...column.inputChecks, ...lengthChecks(length, column.inputChecks?.enum !== undefined) },
    };
  });
  const associations = new Map(
    columns.flatMap(({ attribute, association }) => (association === undefined ? [] : [[attribute, association]])),
  );
  return { columns, named: columns, virtuals: [], associations, idLookups: [], notes, application, doubts };
}

/** A field's name, and the sign after each `XX` before it, or a space. */
interface NameParts {
  readonly id: string;
  readonly outer: string;
  readonly inner: string;
}

/** The name of the association that each field is in, by the field's index. */
function findGroups(parts: readonly NameParts[], level: 'outer' | 'inner', notes: Note[]): Map<number, string> {
  const names = new Map<number, string>();
  const counts = new Map<string, number>();
  const allSigns = parts.map((part) => part[level]).join('');
  for (const { 0: signs, index } of allSigns.matchAll(/<(?:[-.]*[->])?|-+>?|>/g)) {
    const ids = parts.slice(index, index + signs.length).map(({ id }) => id);
    const [first = ''] = ids;
    if (!/^<-*>$/.test(signs)) {
      const outcome = `${ids.length > 1 ? 'one association' : 'an array by itself'}${level === 'inner' ? ' within each row' : ''}`;
      notes.push(
        `${listOf(ids)}: taken to be ${outcome}, although the prefixes don't run from XX< through XX- to XX>. Check that no column is missing.`,
      );
    }
    if (ids.length === 1) continue;
    // Two associations whose first columns have one name are still two.
    const count = (counts.get(first) ?? 0) + 1;
    counts.set(first, count);
    for (const offset of ids.keys()) names.set(index + offset, `${first} rows${count === 1 ? '' : ` ${count}`}`);
  }
  return names;
}

/** The values of a STANDARD.SELECTION record's first attributes. In a file of its own, the attributes are lines. */
function selectionValues(record: string, count: number): string[][] {
  const { am, vm } = unicodeMark.test(record) ? unicodeDelimiters : latin1Delimiters;
  const attributes = record.split(record.includes(am) ? am : /\r\n?|\n/, count);
  return attributes.map((text) => text.split(vm, maxPosition + 1).map((value) => value.trim()));
}

/** Whether a record lists names, then a letter for each, and then positions. */
export function isStandardSelection(record: string): boolean {
  const [names = [], kinds = [], places = []] = selectionValues(record, 3);
  return (
    names.length > 1 &&
    kinds.length > 1 &&
    kinds.every((kind) => kind.length <= 2) &&
    kinds.some((kind, index) => kind === 'D' && /^\d+$/.test(places[index] ?? ''))
  );
}

/** Works out a layout from a STANDARD.SELECTION record. */
export function planStandardSelection(record: string, application?: string): T24Plan {
  if (!isStandardSelection(record))
    refuse(
      'The record is not one of STANDARD.SELECTION, which has names in attribute 1, their kinds in 2 and their positions in 3.',
    );
  const notes: Note[] = [];
  const attributes = selectionValues(record, 28);
  if (attributes.some(({ length }) => length > maxPosition)) refuse(`The record has over ${maxPosition} items.`);
  // The site's own items are laid out as the system's are, 14 attributes on.
  const items = [0, 14].flatMap((offset) =>
    (attributes[offset] ?? []).map(
      (_, index) => (attribute: number) => attributes[offset + attribute - 1]?.[index] ?? '',
    ),
  );
  const localRef = Number(items.find((at) => at(1) === 'LOCAL.REF' && at(2) === 'D')?.(3));

  const named: Column[] = [];
  const virtuals: Named[] = [];
  for (const at of items.filter((item) => item(1) !== '')) {
    const [routine = '', options = ''] = at(4).replace(/^IN2/, '').split('&');
    const [letter] = /[LRT]/.exec(at(6)) ?? [];
    const query = {
      justify: letter === undefined ? undefined : letter === 'R' ? 'right' : 'left',
      codes: [],
      isPlain: false,
      isPartial: false,
    } as const;
    const item = {
      ...describe(at(1), routine, options),
      query,
      lookedUpIn: applicationIn(at(14)),
      depth: at(10) === 'M' || at(11) === 'Y' ? 1 : 0,
    } as const;
    const value = Number(/^LOCAL\.REF ?< ?1 ?, ?(\d+) ?>$/.exec(at(3))?.[1]);
    const attribute = /^\d+$/.test(at(3)) ? Number(at(3)) : NaN;
    if (item.id.length > longestText) notes.push('Skipped an item: its name is over 100,000 characters.');
    else if (isStored(value) && isStored(localRef)) named.push({ ...item, attribute: localRef, value });
    else if (value > 0) notes.push(`Skipped ${item.id}: no item says which attribute LOCAL.REF is.`);
    else if (at(2) === 'I') virtuals.push({ ...item, yieldsName: true });
    else if (at(2) !== 'D' || attribute === 0) continue;
    else if (isStored(attribute)) named.push({ ...item, attribute });
    else notes.push(`Skipped ${item.id}: ${describeValue(at(3))} is not an attribute number.`);
  }

  // The local fields take the place of LOCAL.REF, from which no value may be removed.
  const hasLocals = named.some(({ value }) => value !== undefined);
  const mapped = named.filter(({ attribute, value }) => !hasLocals || attribute !== localRef || value !== undefined);
  const groups = groupBy(mapped.sort(inRecordOrder), ({ attribute, value }) =>
    [attribute, value ?? []].flat().join('.'),
  );
  const columns = Array.from(groups, ([path, [first, ...others]]) => {
    if (others.length > 0)
      notes.push(
        synonymNote(
          first.id,
          others.map(({ id }) => id),
          path,
        ),
      );
    return first;
  });
  if (
    columns.filter(({ depth, id }) => depth > 0 && !/^(INPUTTER|DATE\.TIME|OVERRIDE|LOCAL\.REF)$/.test(id)).length > 1
  )
    notes.push(
      "STANDARD.SELECTION gives no associations, so removing a value may misalign fields that belong together. Give the application's .FIELDS routine, or a sample.",
    );
  return { columns, named, virtuals, associations: new Map(), idLookups: [], notes, application, doubts: [] };
}
