import { latin1Delimiters } from '../../base/record/delimiters.js';
import { compareText } from '../../base/values/collections.js';
import { inheritedKeys } from '../../base/values/data.js';
import { isRegExp } from '../../base/values/guards.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import { dottedNameOf } from '../../definition/compile-scalar.js';
import type { Column, Field, ScalarField } from '../../definition/field-tree.js';
import { positionOf } from '../../definition/place.js';
import { isStandardRule } from '../../definition/scalars/rules.js';
import type { HiddenColumn } from '../../definition/source.js';

// A snapshot is a schema as JSON, with sorted keys and no default options, so that two schemas that mean the same have
// equal snapshots. Users commit these, so the format must not change: see docs/gates.md.

export type Json = string | number | boolean | null | readonly Json[] | Options;

export interface Options {
  readonly [option: string]: Json | undefined;
}

export interface ColumnSnapshot {
  readonly path: string;
  /** The dotted path of each array that it is in, the outer one first. */
  readonly arrays?: readonly string[];
}

export type StoredForm = Options & { readonly type: string };

export type FieldSnapshot = ColumnSnapshot & StoredForm;

export interface SchemaSnapshot {
  readonly fields: Readonly<Record<string, FieldSnapshot>>;
  /** The columns that `pick` or `omit` left out, by dotted path. */
  readonly hidden?: Readonly<Record<string, ColumnSnapshot>>;
  readonly options?: Options;
}

/** The placeholder that a snapshot has in place of any function, since a function can't be stored or compared. */
export const functionPlaceholder = { function: true } as const;

const defaultFormats: Options = { ISOCalendarDate: 'days', ISOTime: 's', ISOCalendarDateTime: 'ms' };

/** What an option means when it is left out. */
export function defaultOf(option: string, type?: string): Json | undefined {
  if (option === 'dbFormat') return defaultFormats[type ?? ''];
  const defaults: Options = {
    required: false,
    encrypted: false,
    rowKey: false,
    dictionaryConversion: true,
    dbDecimals: 0,
    minLength: 0,
    round: true,
    dbValues: { false: '0', true: '1' },
    delimiters: toJson(latin1Delimiters),
    dictionaries: {},
  };
  return defaults[option];
}

export const isSameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function sortedObject<TValue>(entries: Iterable<readonly [string, TValue]>): Record<string, TValue> {
  return Object.fromEntries([...entries].sort(([a], [b]) => compareText(a, b)));
}

/** Sorts a list and removes repeats. The order of a list in a definition, such as an `enum`, has no meaning. */
function sortedSet(list: readonly unknown[]): Json {
  if (list.every((member) => typeof member === 'number')) return [...new Set(list)].sort((a, b) => a - b);
  return [...new Set(list.map(String))].sort(compareText);
}

function toJson(value: unknown): Json {
  if (typeof value === 'function' || isStandardRule(value)) return functionPlaceholder;
  if (isRegExp(value)) return `/${value.source}/${value.flags.replace(/[dg]/g, '')}`;
  if (Array.isArray(value)) return sortedSet(value);
  if (typeof value !== 'object' || value === null) return value as Json;
  const entries = [...Object.keys(value), ...inheritedKeys(value)].map((key): [string, unknown] => [
    key,
    Reflect.get(value, key),
  ]);
  return sortedObject(entries.flatMap(([key, part]) => (part === undefined ? [] : [[key, toJson(part)] as const])));
}

function nonDefaultOptionsOf(given: object, type?: string): Options {
  const options = Object.entries(toJson(given) as Options);
  return Object.fromEntries(options.filter(([option, value]) => !isSameJson(value, defaultOf(option, type))));
}

function columnSnapshotOf(column: Column | HiddenColumn): ColumnSnapshot {
  const arrays = column.trail.flatMap((key, index) => (key === null ? dottedNameOf(column.trail.slice(0, index)) : []));
  return { path: positionOf(column).join('.'), ...(arrays.length > 0 && { arrays }) };
}

function fieldSnapshotOf(field: ScalarField): FieldSnapshot {
  const { type } = field.definition;
  return {
    type,
    ...columnSnapshotOf(field),
    ...nonDefaultOptionsOf({ ...field.definition, type: undefined, path: undefined, meta: undefined }, type),
  };
}

/** Lists the dotted path of the object that each `refine` rule checks, once for each rule. */
function pathsWithRefineRules(field: Field): string[] {
  if (field.kind !== 'object') return field.kind === 'array' ? pathsWithRefineRules(field.item) : [];
  return [
    ...field.rules.map(() => dottedNameOf(field.trail) || 'the record'),
    ...field.children.flatMap(pathsWithRefineRules),
  ];
}

export function snapshotOf(layout: CompiledSchema): SchemaSnapshot {
  const options = {
    ...nonDefaultOptionsOf(layout.options),
    ...(layout.isRefined && { refine: pathsWithRefineRules(layout.root).sort(compareText) }),
  };
  const hidden = layout.hidden.map((column) => [dottedNameOf(column.trail), columnSnapshotOf(column)] as const);
  return {
    fields: sortedObject(layout.scalars.map((field) => [field.name, fieldSnapshotOf(field)])),
    ...(hidden.length > 0 && { hidden: sortedObject(hidden) }),
    ...(Object.keys(options).length > 0 && { options }),
  };
}
