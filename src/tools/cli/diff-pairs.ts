import { groupBy } from '../../base/values/collections.js';
import { compileDefinition } from '../../definition/compile-definition.js';
import { listOf } from '../audit/wording.js';
import { buildDefinition } from '../dictionary/build-definition.js';
import { camelCase } from '../dictionary/names.js';
import type { Finding } from '../diff/change.js';
import type { DictionaryFacts } from '../diff/dictionary-facts.js';
import { diffDictionary } from '../diff/diff-dictionary.js';
import { diffSnapshots } from '../diff/diff-snapshots.js';
import type { Side } from '../diff/read-fields.js';
import { isSameJson, snapshotOf, type SchemaSnapshot } from '../diff/snapshot.js';
import type { Dictionary, Schemas } from './diff-sides.js';
import { fileNameOf } from './file-names.js';
import { displayName } from './input.js';
import { CommandError, type Terminal } from './terminal.js';

/** What became of one schema. One that is gone or new has no `sides`. */
export interface Comparison {
  readonly schema: string;
  readonly findings: readonly Finding[];
  readonly sides?: readonly [old: Side, now: Side];
}

const isSame = (a: Side | undefined, b: Side | undefined): boolean =>
  a?.layout ? a.layout === b?.layout : isSameJson(a?.snapshot, b?.snapshot);

/** The one schema of a side, if it has no other. It may be the default export as well as a named one. */
function loneOf({ schemas }: Schemas): readonly [string, Side] | undefined {
  const named = [...schemas].filter(
    ([name, side]) => name !== 'default' || ![...schemas].some(([other, twin]) => other !== name && isSame(side, twin)),
  );
  return named.length === 1 ? named[0] : undefined;
}

function askToChoose({ path, schemas }: Schemas, why: string): never {
  const names = listOf([...schemas.keys()], 40);
  throw new CommandError(`${displayName(path)} has the schemas ${names}. ${why} Choose one with --export.`);
}

/** Pairs schemas by name. A lone one pairs with the other side's, or with the one that is `wanted`, whatever its name. */
export function compareSchemas(
  old: Schemas,
  now: Schemas,
  wanted: string | undefined,
  needsOne: boolean,
): Comparison[] {
  const chosen = (side: Schemas, other: Schemas): readonly [string, Side] | undefined => {
    const [lone, named] = [loneOf(side), side.schemas.get(wanted ?? '')];
    if (wanted === undefined) return lone;
    if (named) return [wanted, named];
    return lone && !other.schemas.has(lone[0]) ? lone : undefined;
  };
  if (wanted !== undefined && !old.schemas.has(wanted) && !now.schemas.has(wanted))
    askToChoose(now, `Neither side has '${wanted}'.`);
  const [was, is] = [chosen(old, now), chosen(now, old)];
  if (wanted !== undefined || (was && is)) return [compare(is?.[0] ?? was?.[0] ?? '', was?.[1], is?.[1])];
  if (needsOne) askToChoose(is ? old : now, 'Records are those of one file.');

  const names = [...new Set([...old.schemas.keys(), ...now.schemas.keys()])];
  const isTwin = (name: string): boolean =>
    name !== 'default' && [old, now].every(({ schemas }) => isSame(schemas.get('default'), schemas.get(name)));
  return names
    .filter((name) => name !== 'default' || !names.some(isTwin))
    .map((name) => compare(name, old.schemas.get(name), now.schemas.get(name)));
}

function compare(schema: string, old: Side | undefined, now: Side | undefined): Comparison {
  if (old && now) return { schema, findings: diffSnapshots(old.snapshot, now.snapshot), sides: [old, now] };
  const message = old
    ? 'The schema is gone. What is stored stays, but code that imports it would not compile.'
    : 'The schema is new.';
  const [severity, code] = old ? (['code', 'schema_removed'] as const) : (['safe', 'schema_added'] as const);
  return { schema, findings: [{ severity, code, field: '', message }] };
}

/** Of two dictionaries, the `other` stands for the schema that `generate` would make of it. */
export function compareWithDictionary(
  other: Schemas | Dictionary,
  dictionary: Dictionary,
  wanted: string | undefined,
  terminal: Terminal,
): Comparison {
  const [schema, side] = other.kind === 'dictionary' ? generated(other) : chooseOne(other, wanted);
  const snapshot = dictionary.facts.isT24 ? withItemsByName(side.snapshot, dictionary.facts) : side.snapshot;
  const { findings, implied, paired } = diffDictionary(snapshot, dictionary.facts, other.kind === 'dictionary');
  if (paired.length === 0)
    throw new CommandError(
      `No field of '${schema}' pairs with an item of ${displayName(dictionary.path)}, so nothing was compared. Check that this is the file's dictionary, and that fields have the option dictionary.`,
    );
  const unpaired = Object.entries(snapshot.fields).filter(([, field]) => field.dictionary === undefined);
  if (unpaired.length > 0)
    terminal.warn(`note: Not compared, for want of the option dictionary: ${listOf(unpaired.map(([name]) => name))}.`);
  return { schema, findings, sides: [side, { snapshot: implied }] };
}

/** Gives each field that names no item the one that `generate` would have named it from. */
function withItemsByName(snapshot: SchemaSnapshot, { plan }: DictionaryFacts): SchemaSnapshot {
  const items = groupBy(plan.columns, ({ dictionary = '' }) => camelCase(dictionary));
  const fields = Object.entries(snapshot.fields).map(([name, field]) => {
    const dictionary = field.dictionary ?? items.get(camelCase(name.slice(name.lastIndexOf('.') + 1)))?.[0].dictionary;
    return [name, { ...field, dictionary }] as const;
  });
  return { ...snapshot, fields: Object.fromEntries(fields) };
}

function chooseOne(side: Schemas, wanted: string | undefined): readonly [string, Side] {
  if (wanted === undefined) return loneOf(side) ?? askToChoose(side, 'A dictionary is that of one file.');
  return [wanted, side.schemas.get(wanted) ?? askToChoose(side, `It has no '${wanted}'.`)];
}

function generated({ path, facts }: Dictionary): readonly [string, Side] {
  const { definition, dictionaries } = buildDefinition(facts.plan);
  const snapshot = snapshotOf(compileDefinition({ definition, options: { dictionaries } }));
  return [fileNameOf(path) || 'dictionary', { snapshot }];
}
