import { describeValue } from '../../../base/issues/describe-value.js';
import { refuse } from '../../../base/issues/errors.js';
import { unicodeDelimiters, latin1Delimiters } from '../../../base/record/delimiters.js';
import { maxPosition } from '../../../base/record/limits.js';
import { groupBy } from '../../../base/values/collections.js';
import { joinAndTruncate } from '../../audit/wording.js';
import { unknownMarker } from '../basic/basic-values.js';
import { textType } from '../items/conversion.js';
import { maxTextLength } from '../items/item-attributes.js';
import { unicodeMark } from '../items/items.js';
import type { Note } from '../notes.js';
import { parseFieldsRoutine } from './parse-t24-fields.js';
import {
  isStoredAttribute,
  inRecordOrder,
  type Plan,
  type PlannedColumn,
  type InputRules,
  type PlannedItem,
} from '../plan.js';
import { synonymNote } from '../items/synonyms.js';

/** The layout of a T24 application. */
export interface T24Plan extends Plan {
  /** A column for every name in the source, including synonyms and other names that do not become fields. */
  readonly named: readonly PlannedColumn[];
  readonly application: string | undefined;
  /** The notes that warn that attribute positions may be wrong. */
  readonly doubts: readonly string[];
}

/** An option such as `1...99` allows every value between its ends, so the options around it are no complete list. */
const optionRange = /\w ?\.{3} ?-?\w/;

/**
 * Returns a field's type and allowed values. `routine` is the suffix of its T24 input routine, such as `D` for `IN2D`
 * or `AMT` for `IN2AMT`. A field with no routine may list its allowed values in `options`, as in `OK_NOK_`.
 */
function columnFromInputRoutine(
  id: string,
  routine: string,
  options: string,
): Omit<PlannedColumn, 'attribute' | 'depth'> {
  const isList = routine === '' && !/[\0\xfc\xfd\uf8fc]/.test(options) && !optionRange.test(options);
  const members = isList ? [...new Set(options.split('_'))].filter(Boolean) : [];
  let stored = textType;
  if (routine === 'D') stored = { type: 'ISOCalendarDate', dbFormat: 'YYYYMMDD' };
  if (routine === 'AMT' || routine === 'R') stored = { type: 'number', dbFormat: 'decimal' };
  return { id, dictionary: id, heading: '', stored, inputChecks: members.length > 0 ? { enum: members } : {} };
}

/** Returns the name of the T24 application that a check file starts with, as a list of one name or none. */
const applicationOfCheckFile = (text: string): string[] => /^[A-Z][\w.$]*(?=$|[\xfc-\xfe\uf8fc])/i.exec(text) ?? [];

/** Turns a T24 length into rules: `35.1` means at most 35 characters and at least 1, so the field is required. */
function rulesFromT24Length(length: string, hasOptions: boolean): InputRules {
  const [most = 0, least = 0] = length.split('.').map((part) => (/^\d{1,6}$/.test(part.trim()) ? Number(part) : 0));
  return {
    ...(least > 0 && { required: true }),
    ...(!hasOptions && least > 1 && least <= most && { minLength: least }),
    ...(!hasOptions && most > 0 && { maxLength: most }),
  };
}

/** Works out a layout from a .FIELDS routine. */
export function planSchemaFromT24Fields(source: string, layout: string | undefined): T24Plan {
  const { fields, application, doubts } = parseFieldsRoutine(source);
  const notes: Note[] = [...doubts];
  if (fields.length === 0) refuse('The routine defines no field.');
  if (layout !== undefined && layout.toUpperCase() !== application?.toUpperCase())
    refuse(`There is no layout ${describeValue(layout)} here. A .FIELDS routine has only one.`);
  const parts = fields.map(({ name }): NameParts => {
    const [, outer = ' ', inner = ' ', language, id = ''] =
      /^(?:XX([.<>-]))?(?:XX([.<>-]))?(LL\.)?\s*(.+)$/s.exec(name) ?? [];
    // A field with `LL.` has one entry for each language. The entries are values, or subvalues if the field is in an
    // association.
    if (language !== undefined && inner === ' ')
      return ' .'.includes(outer) ? { id, outer: '.', inner } : { id, outer, inner: '.' };
    // A field in an association of subvalues must be in an association of values too, so `XX.XX<` is read as `XX<XX<`.
    return { id, outer: outer === '.' && inner !== ' ' ? inner : outer, inner };
  });
  const rows = associationsFromPrefixes(parts, 'outer', notes);
  const subrows = associationsFromPrefixes(parts, 'inner', notes);
  const ids = new Set<string>();
  const columns = fields.map(({ attribute, length, type, checkFile }, index): PlannedColumn => {
    const { id = '', outer, inner } = parts[index] ?? {};
    const [routine = '', options = ''] = type.split('\xfe');
    if (routine.includes(unknownMarker))
      notes.push(`${id}: a string, since its type is not plain text in the routine.`);
    const column = columnFromInputRoutine(id, routine, options);
    const isRepeated = ids.has(id);
    ids.add(id);
    const multivaluedDepth = inner === ' ' ? 1 : 2;
    return {
      ...column,
      ...(isRepeated && { dictionary: undefined }),
      attribute,
      depth: outer === ' ' ? 0 : multivaluedDepth,
      association: rows.get(index),
      subrows: rows.has(index) ? subrows.get(index) : undefined,
      lookedUpIn: applicationOfCheckFile(checkFile),
      inputChecks: { ...column.inputChecks, ...rulesFromT24Length(length, column.inputChecks?.enum !== undefined) },
    };
  });
  const associations = new Map(
    columns.flatMap(({ attribute, association }) => (association === undefined ? [] : [[attribute, association]])),
  );
  return { columns, named: columns, virtuals: [], associations, idLookups: [], notes, application, doubts };
}

/**
 * A T24 field name, split up. `outer` is the sign after the first `XX` and describes the values; `inner` is the sign
 * after the second and describes the subvalues. `<` opens an association, `-` continues it, `>` closes it, `.` is a
 * list by itself, and a space means that there is no such `XX`. So `XX<XX.NOTE` has the id `NOTE`, `<` and `.`.
 */
interface NameParts {
  readonly id: string;
  readonly outer: string;
  readonly inner: string;
}

/**
 * Returns the name of the association that each field is in, by the field's index. An association runs from `XX<`
 * through `XX-` to `XX>`.
 */
function associationsFromPrefixes(
  parts: readonly NameParts[],
  level: 'outer' | 'inner',
  notes: Note[],
): Map<number, string> {
  const names = new Map<number, string>();
  const counts = new Map<string, number>();
  const allSigns = parts.map((part) => part[level]).join('');
  for (const { 0: signs, index } of allSigns.matchAll(/<(?:[-.]*[->])?|-+>?|>/g)) {
    const ids = parts.slice(index, index + signs.length).map(({ id }) => id);
    const [first = ''] = ids;
    if (!/^<-*>$/.test(signs)) {
      const outcome = `${ids.length > 1 ? 'one association' : 'an array by itself'}${level === 'inner' ? ' within each row' : ''}`;
      notes.push(
        `${joinAndTruncate(ids)}: taken to be ${outcome}, although the prefixes don't run from XX< through XX- to XX>. Check that no column is missing.`,
      );
    }
    if (ids.length === 1) continue;
    // If two associations start with columns of the same name, number the second, or they would be merged.
    const count = (counts.get(first) ?? 0) + 1;
    counts.set(first, count);
    for (const offset of ids.keys()) names.set(index + offset, `${first} rows${count === 1 ? '' : ` ${count}`}`);
  }
  return names;
}

/**
 * Splits the first `count` attributes of a STANDARD.SELECTION record into values. A record that was saved as a text
 * file has line breaks in place of attribute marks.
 */
function splitSelectionRecord(record: string, count: number): string[][] {
  const { am, vm } = unicodeMark.test(record) ? unicodeDelimiters : latin1Delimiters;
  const attributes = record.split(record.includes(am) ? am : /\r\n?|\n/, count);
  return attributes.map((text) => text.split(vm, maxPosition + 1).map((value) => value.trim()));
}

/**
 * Whether a record looks like one of STANDARD.SELECTION: field names in attribute 1, their kinds (such as `D` or `I`)
 * in attribute 2, and their positions in attribute 3.
 */
export function isStandardSelection(record: string): boolean {
  const [names = [], kinds = [], places = []] = splitSelectionRecord(record, 3);
  return (
    names.length > 1 &&
    kinds.length > 1 &&
    kinds.every((kind) => kind.length <= 2) &&
    kinds.some((kind, index) => kind === 'D' && /^\d+$/.test(places[index] ?? ''))
  );
}

/** Works out a layout from a STANDARD.SELECTION record. */
export function planSchemaFromStandardSelection(record: string, application?: string): T24Plan {
  if (!isStandardSelection(record))
    refuse(
      'The record is not one of STANDARD.SELECTION, which has names in attribute 1, their kinds in 2 and their positions in 3.',
    );
  const notes: Note[] = [];
  const attributes = splitSelectionRecord(record, 28);
  if (attributes.some(({ length }) => length > maxPosition)) refuse(`The record has over ${maxPosition} items.`);
  // Each field is one value position across the attributes. The system's fields are in attributes 1 to 14, and the
  // site's own fields are laid out the same way in 15 to 28. For either kind, `at(1)` is the name, `at(2)` the kind,
  // and so on.
  const items = [0, 14].flatMap((offset) =>
    (attributes[offset] ?? []).map(
      (_, index) => (attribute: number) => attributes[offset + attribute - 1]?.[index] ?? '',
    ),
  );
  const localRef = Number(items.find((at) => at(1) === 'LOCAL.REF' && at(2) === 'D')?.(3));

  const named: PlannedColumn[] = [];
  const virtuals: PlannedItem[] = [];
  for (const at of items.filter((item) => item(1) !== '')) {
    const [routine = '', options = ''] = at(4).replace(/^IN2/, '').split('&');
    const [letter] = /[LRT]/.exec(at(6)) ?? [];
    const side = letter === 'R' ? 'right' : 'left';
    const query = {
      justify: letter === undefined ? undefined : side,
      codes: [],
      isPlain: false,
      isPartial: false,
    } as const;
    const item = {
      ...columnFromInputRoutine(at(1), routine, options),
      query,
      lookedUpIn: applicationOfCheckFile(at(14)),
      depth: at(10) === 'M' || at(11) === 'Y' ? 1 : 0,
    } as const;
    const value = Number(/^LOCAL\.REF ?< ?1 ?, ?(\d+) ?>$/.exec(at(3))?.[1]);
    const attribute = /^\d+$/.test(at(3)) ? Number(at(3)) : NaN;
    if (item.id.length > maxTextLength) notes.push('Skipped an item: its name is over 100,000 characters.');
    else if (isStoredAttribute(value) && isStoredAttribute(localRef))
      named.push({ ...item, attribute: localRef, value });
    else if (value > 0) notes.push(`Skipped ${item.id}: no item says which attribute LOCAL.REF is.`);
    else if (at(2) === 'I') virtuals.push({ ...item, yieldsName: true });
    else if (at(2) !== 'D' || attribute === 0) continue;
    else if (isStoredAttribute(attribute)) named.push({ ...item, attribute });
    else notes.push(`Skipped ${item.id}: ${describeValue(at(3))} is not an attribute number.`);
  }

  // Local fields are fixed value positions in LOCAL.REF. If there are any, LOCAL.REF itself gets no field, because
  // removing a value from that array would shift them.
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
