// For `diff --records`: turns each change between two schemas into a test that tells which stored records it affects.
// `was` is about the old schema, and `is` about the new one.

import { decodeRecord } from '../../runtime/codec/read.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { OpenRecord } from '../../base/record/open-record.js';
import { idReferences } from '../../runtime/validation/foreign-keys.js';
import type { Finding } from './change.js';
import { mapOldToNewFieldNames } from './pair-fields.js';
import {
  cipherOf,
  compiledFieldOptionsOf,
  createFieldsReader,
  columnTextIn,
  type Reader,
  type Side,
} from './read-fields.js';
import { isFunctionPlaceholder, compileSnapshot, toDefinitionOptions, storedFormOf } from './rebuild.js';
import { isSameJson, type FieldSnapshot, type SchemaSnapshot } from './snapshot.js';

/**
 * A test for the records that one change affects. It can't always be exact, since a snapshot has no functions, such as
 * a `rule` or a cipher.
 */
export interface RecordTest {
  /**
   * Which records pass the test. `'affected'`: exactly the records that would read differently or get a new issue.
   * `'some'`: only a part of the affected records. `'holding'`: every record with a value in the field, affected or
   * not. `'all'`: every record, since the test can't tell.
   */
  readonly finds: 'affected' | 'some' | 'holding' | 'all';
  readonly test: (id: string, record: OpenRecord) => boolean;
}

const anyRecord: RecordTest = { finds: 'all', test: () => true };
const testForValueInColumn = (column: { readonly path: string }): RecordTest => ({
  finds: 'holding',
  test: (_, record) => columnTextIn(column, record) !== '',
});

function ownPropertyOf<TValue>(
  all: Readonly<Record<string, TValue>> = {},
  name: string | undefined,
): TValue | undefined {
  return name !== undefined && Object.hasOwn(all, name) ? all[name] : undefined;
}

/**
 * Builds the test for one change. It applies that change alone, so that two changes to one field get separate counts.
 */
export function testForAffectedRecords(finding: Finding, old: Side, now: Side): RecordTest {
  const { code, before, after, option = '' } = finding;
  if (finding.path !== undefined) return testForValueInColumn({ path: finding.path });
  if (before === undefined && after === undefined) return testForChangedSchemaOption(option, old, now);
  const was = ownPropertyOf(old.snapshot.fields, before);
  const is = ownPropertyOf(now.snapshot.fields, after);
  if (code === 'field_added' && after !== undefined && is) return testForAddedField(after, is, old, now);
  if (before === undefined || after === undefined || !was || !is || code.startsWith('association')) {
    const column = is ?? was ?? ownPropertyOf(old.snapshot.hidden, before);
    return column ? testForValueInColumn(column) : anyRecord;
  }
  if (option === 'foreignKey') return testForValueInColumn(is);
  if (option === 'encrypted') return { ...testForValueInColumn(was), finds: 'affected' };

  if (option === 'path' || code === 'depth_changed') {
    // Reading the cells as plain strings works for an encrypted field too, with no cipher.
    const text = (side: Side, name: string, { path }: FieldSnapshot): Reader =>
      createFieldsReader(side.snapshot, new Map([[name, { type: 'string', path }]]));
    if (option !== 'path') return testForDifferentReading(text(old, before, was), text(now, after, is));
    return { finds: 'affected', test: (_, record) => columnTextIn(was, record) !== columnTextIn(is, record) };
  }
  return testForChangedFieldOption(option, [old, before, was], [now, after, is]);
}

type SideField = readonly [side: Side, name: string, field: FieldSnapshot];

/**
 * Builds the test for a changed option of one field. If the option says how the value is stored, such as `dbDecimals`,
 * the record is read both ways and the values are compared. If it is a rule, such as `max`, the record is checked
 * against the old rule and the new one.
 */
function testForChangedFieldOption(option: string, before: SideField, after: SideField): RecordTest {
  const [old, oldName, was] = before;
  const [now, newName, is] = after;
  const isForm = option === 'type' || option.startsWith('db');
  const [side, name, field] = isForm ? before : after;
  const cipher = field.encrypted === true ? (cipherOf(now, newName) ?? cipherOf(old, oldName)) : undefined;
  const read = (scalar: object): Reader =>
    createFieldsReader(
      side.snapshot,
      new Map([[name, { ...scalar, path: field.path, encrypted: cipher !== undefined }]]),
      cipher,
    );
  if (field.encrypted === true && cipher === undefined) {
    if (option !== 'required') return testForValueInColumn(field);
    return testForDifferentReading(read({ type: 'string' }), read({ type: 'string', required: true }));
  }
  if (isForm) return testForDifferentReading(read(storedFormOf(was)), read(storedFormOf(is)));

  const rule = (isFunctionPlaceholder(is[option]) ? compiledFieldOptionsOf(now, newName) : toDefinitionOptions(is))[
    option
  ];
  if (rule === undefined && isFunctionPlaceholder(is[option])) return testForValueInColumn(is);
  // An enum that has '' lets an empty cell pass as required.
  const form = { ...storedFormOf(is), ...(option === 'required' && is.enum !== undefined && { enum: is.enum }) };
  // The members of an old enum may have more decimals than the new form stores.
  const oldRuleApplies = option === 'enum' ? isSameJson(storedFormOf(was), storedFormOf(is)) : was.type === is.type;
  const oldRule = oldRuleApplies ? toDefinitionOptions(was)[option] : undefined;
  return testForDifferentReading(read({ ...form, [option]: oldRule }), read({ ...form, [option]: rule }));
}

/**
 * A test that passes if the new reader finds an issue that the old one does not or, with `comparesValues`, reads other
 * values.
 */
function testForDifferentReading(was: Reader, is: Reader, comparesValues = true): RecordTest {
  return {
    finds: 'affected',
    test(_, record) {
      const before = was(record);
      const after = is(record);
      const hasNewIssue = after.issues.some((issue) => !before.issues.includes(issue));
      return hasNewIssue || (comparesValues && !isSameJson(before.values, after.values));
    },
  };
}

/**
 * Builds the test for a new field. A record is affected if the field gives it an issue: either the field's own cell is
 * bad, or the field's values add rows in which another, required column is empty. For an optional field, a record with
 * data in that cell is affected too, since a write that leaves the field out would empty it.
 */
function testForAddedField(name: string, field: FieldSnapshot, old: Side, now: Side): RecordTest {
  const cipher = cipherOf(now, name);
  const lacksCipher = field.encrypted === true && cipher === undefined;
  const kept = new Set(mapOldToNewFieldNames(old.snapshot, now.snapshot).values());
  const others = Object.entries(now.snapshot.fields).filter(([other]) => kept.has(other));
  const siblings = others
    .filter(([, { required, arrays }]) => required === true && arrays && arrays[0] === field.arrays?.[0])
    .map(([other, { path }]) => [other, { type: 'string', path, required: true }] as const);
  const scalar = lacksCipher
    ? { type: 'string', path: field.path, required: field.required === true }
    : { ...toDefinitionOptions(field), ...compiledFieldOptionsOf(now, name), encrypted: cipher !== undefined };
  const snapshotWith = (fields: typeof others): SchemaSnapshot => ({
    ...now.snapshot,
    fields: Object.fromEntries(fields),
  });
  const { test } = testForDifferentReading(
    createFieldsReader(snapshotWith(others), new Map(siblings)),
    createFieldsReader(
      snapshotWith([...others, [name, field]]),
      new Map<string, object>([...siblings, [name, scalar]]),
      cipher,
    ),
    false,
  );
  if (field.required !== true)
    return { finds: 'affected', test: (id, record) => columnTextIn(field, record) !== '' || test(id, record) };
  return { finds: lacksCipher || (isFunctionPlaceholder(field.rule) && !now.layout) ? 'some' : 'affected', test };
}

/** Builds the test for a changed option of the whole schema, such as `idMatch`. */
function testForChangedSchemaOption(option: string, old: Side, now: Side): RecordTest {
  const was = old.layout ?? compileSnapshot(old.snapshot);
  const is = now.layout ?? compileSnapshot(now.snapshot);
  if (option === 'idMatch')
    return { finds: 'affected', test: (id) => was.matchesId?.(id) !== false && is.matchesId?.(id) === false };
  if (option === 'idForeignKey') return { finds: 'holding', test: (id) => idReferences(is, id).length > 0 };
  // A snapshot has no `refine` functions. Without the old ones, a record that already failed can't be told from one
  // that fails only now.
  if (option !== 'refine' || !now.layout || (old.snapshot.options?.refine !== undefined && !old.layout))
    return anyRecord;
  const broken = (layout: CompiledSchema, record: OpenRecord): number =>
    decodeRecord(layout, record).issues.length - decodeRecord({ ...layout, isRefined: false }, record).issues.length;
  return { finds: 'affected', test: (_, record) => broken(is, record) > broken(was, record) };
}
