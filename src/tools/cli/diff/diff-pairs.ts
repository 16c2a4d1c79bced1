// Decides which old schema `diff` compares with which new one. A side is the old or the new input. A side's lone
// schema is its only one: two lone schemas are compared even if their names differ.

import { joinAndTruncate } from '../../audit/wording.js';
import {
  exportedSchemas,
  mainNamesByAlias,
  mainSchemaNamesByAlias,
  indirectlyOfferedNames,
  pairByNameOrAlias,
  howSchemaIsOffered,
  type NamePair,
  type OfferRoute,
} from '../../diff/catalog.js';
import type { Finding } from '../../diff/change.js';
import { diffSnapshots } from '../../diff/diff-snapshots.js';
import { diffSubroutines } from '../../diff/diff-subroutines.js';
import type { Side } from '../../diff/read-fields.js';
import { isSameJson } from '../../diff/snapshot.js';
import type { Schemas } from './diff-sides.js';
import { displayName } from '../input/input.js';
import { schemasNotInSnapshotNote } from '../modules/load-catalog.js';
import { CommandError, type Terminal } from '../terminal.js';

/** The changes to one schema or subroutine. `sides` and `via` are given only for a schema that is on both sides. */
export interface SchemaComparison {
  readonly schema: string;
  readonly findings: readonly Finding[];
  readonly sides?: readonly [old: Side, now: Side];
  /** How the new side offers the schema. */
  readonly via?: OfferRoute;
}

const isSameSchema = (a: Side | undefined, b: Side | undefined): boolean =>
  a?.layout ? a.layout === b?.layout : isSameJson(a?.snapshot, b?.snapshot);

/**
 * The name of a side's lone schema, or `undefined` if it has several. Only direct exports count, unless there are
 * none. A default export that is also exported under a name counts once.
 */
function loneSchemaName(side: Schemas): string | undefined {
  const exported = exportedSchemas(side);
  const schemas = [...(exported.size > 0 ? exported : side.schemas)];
  const named = schemas.filter(
    ([name, one]) => name !== 'default' || !schemas.some(([other, twin]) => other !== name && isSameSchema(one, twin)),
  );
  return named.length === 1 ? named[0]?.[0] : undefined;
}

function throwChooseWithExport({ path, schemas }: Schemas, why: string): never {
  const names = joinAndTruncate([...schemas.keys()], 40);
  throw new CommandError(`${displayName(path)} has the schemas ${names}. ${why} Choose one with --export.`);
}

/**
 * Compares every schema and subroutine of two sides. With `wanted`, from `--export`, it compares only that schema.
 * With `needsOne`, for `--records`, it compares only the lone schemas, and fails if a side has several.
 */
export function compareSchemas(
  old: Schemas,
  now: Schemas,
  { wanted, needsOne }: { readonly wanted: string | undefined; readonly needsOne: boolean },
  terminal: Terminal,
): SchemaComparison[] {
  if (wanted !== undefined) return [compareNamedSchema(old, now, wanted)];
  const lonePair = pairLoneSchemas(old, now);
  if (!needsOne)
    return dropSchemasNotInSnapshot(
      [...compareAllSchemas(old, now, lonePair), ...compareSubroutines(old, now)],
      old,
      now,
      terminal,
    );

  const pair =
    lonePair ?? throwChooseWithExport(loneSchemaName(now) === undefined ? now : old, 'Records are those of one file.');
  const others = indirectlyOfferedNames(now).filter((name) => name !== pair.now);
  if (others.length > 0)
    terminal.warn(
      `note: With --records, only ${pair.name} is compared. Run diff without it for ${joinAndTruncate(others)}.`,
    );
  return [compareSchemaPair(old, now, pair)];
}

/**
 * Compares the schema that `--export` names. If a side lacks that name but has a lone schema under a name that the
 * other side lacks, it is taken to be the same schema, renamed.
 */
function compareNamedSchema(old: Schemas, now: Schemas, wanted: string): SchemaComparison {
  if (!mainSchemaNamesByAlias(old).has(wanted) && !mainSchemaNamesByAlias(now).has(wanted))
    throwChooseWithExport(now, `Neither side has '${wanted}'.`);
  function choose(side: Schemas, other: Schemas): string | undefined {
    const lone = loneSchemaName(side);
    const isRenamed = lone !== undefined && !mainSchemaNamesByAlias(other).has(lone);
    return mainSchemaNamesByAlias(side).get(wanted) ?? (isRenamed ? lone : undefined);
  }
  const oldName = choose(old, now);
  const newName = choose(now, old);
  if (oldName === undefined) return addedComparison(wanted, 'schema');
  if (newName === undefined) return removedComparison(wanted, 'schema');
  return compareSchemaPair(old, now, {
    name: mainSchemaNamesByAlias(now).has(wanted) ? wanted : newName,
    old: oldName,
    now: newName,
  });
}

/**
 * Pairs the lone schemas of the two sides, whatever their names. There is one exception: if either is not a direct
 * export, and one of them already pairs by name with some other schema, they are not paired.
 */
function pairLoneSchemas(old: Schemas, now: Schemas): NamePair | undefined {
  const oldName = loneSchemaName(old);
  const newName = loneSchemaName(now);
  if (oldName === undefined || newName === undefined) return undefined;
  const areExports = howSchemaIsOffered(old, oldName) === 'export' && howSchemaIsOffered(now, newName) === 'export';
  const hasOtherPartner = pairByNameOrAlias(mainSchemaNamesByAlias(old), mainSchemaNamesByAlias(now)).some(
    (pair) => (pair.old === oldName) !== (pair.now === newName),
  );
  return areExports || !hasOtherPartner ? { name: newName, old: oldName, now: newName } : undefined;
}

function compareAllSchemas(old: Schemas, now: Schemas, lonePair: NamePair | undefined): SchemaComparison[] {
  // A default export that also has a name is reported under that name.
  const isAlsoDefault = (name: string): boolean =>
    name !== 'default' && [old, now].every(({ schemas }) => isSameSchema(schemas.get('default'), schemas.get(name)));
  const exportNames = [...exportedSchemas(old).keys(), ...exportedSchemas(now).keys()];
  const hidesDefault = exportNames.some(isAlsoDefault);
  /**
   * Whether a schema still needs a partner. A lone schema has one already, and so has a default export that is the
   * same schema as a named export.
   */
  function needsPartner(side: Schemas, name: string, lone: string | undefined): boolean {
    if (howSchemaIsOffered(side, name) !== 'export') return name !== lone;
    return lone === undefined && !(hidesDefault && name === 'default');
  }

  const isReported = (pair: NamePair): boolean =>
    pair.name === 'default' && old.schemas.has('default') && now.schemas.has('default')
      ? needsPartner(old, pair.old, lonePair?.old) || needsPartner(now, pair.now, lonePair?.now)
      : pair.old !== lonePair?.old || pair.now !== lonePair.now;
  const pairs = pairByNameOrAlias(mainSchemaNamesByAlias(old), mainSchemaNamesByAlias(now)).filter(isReported);
  if (lonePair) pairs.push(lonePair);

  /**
   * The names of the schemas that `side` has and `other` lacks. A direct export counts as lacking even if a model on
   * the other side still offers its schema, since code that imports it by name would break.
   */
  function missingFrom(other: Schemas, side: Schemas, key: 'old' | 'now'): string[] {
    const paired = new Set(pairs.map((pair) => pair[key]));
    const otherExports = new Set(Array.from(mainSchemaNamesByAlias(other).keys(), withoutModulePrefix));
    return [...side.schemas.keys()]
      .filter((name) => needsPartner(side, name, lonePair?.[key]))
      .filter(
        (name) =>
          !paired.has(name) ||
          (howSchemaIsOffered(side, name) === 'export' && !otherExports.has(withoutModulePrefix(name))),
      );
  }
  return [
    ...pairs.map((pair) => compareSchemaPair(old, now, pair)),
    ...missingFrom(now, old, 'old').map((name) => removedComparison(name, 'schema')),
    ...missingFrom(old, now, 'now').map((name) => addedComparison(name, 'schema')),
  ];
}

/** Takes the module off a name: `sales.ts:orders` gives `orders`. */
const withoutModulePrefix = (name: string): string => name.slice(name.lastIndexOf(':') + 1);

function compareSubroutines({ subroutines: old }: Schemas, { subroutines: now }: Schemas): SchemaComparison[] {
  const pairs = pairByNameOrAlias(mainNamesByAlias(old), mainNamesByAlias(now));
  const gone = [...old.keys()].filter((name) => !pairs.some((pair) => pair.old === name));
  const fresh = [...now.keys()].filter((name) => !pairs.some((pair) => pair.now === name));
  return [
    ...pairs.map((pair) => ({
      schema: pair.name,
      findings: diffSubroutines(requireEntry(old, pair.old), requireEntry(now, pair.now)),
    })),
    ...gone.map((name) => removedComparison(name, 'subroutine')),
    ...fresh.map((name) => addedComparison(name, 'subroutine')),
  ];
}

/**
 * A snapshot without `origins` records only direct exports, so any other schema would wrongly seem added or removed.
 * This drops those comparisons, and prints a note that names them.
 */
function dropSchemasNotInSnapshot(
  comparisons: SchemaComparison[],
  old: Schemas,
  now: Schemas,
  terminal: Terminal,
): SchemaComparison[] {
  if (old.origins && now.origins) return comparisons;
  const partial = old.origins ? now : old;
  const whole = old.origins ? old : now;
  const indirect = new Set(indirectlyOfferedNames(whole));
  const unrecorded = comparisons.filter(({ schema, sides }) => sides === undefined && indirect.has(schema));
  const names = unrecorded.map(({ schema }) => schema);
  if (names.length > 0) terminal.warn(schemasNotInSnapshotNote(displayName(partial.path), names));
  return comparisons.filter((comparison) => !unrecorded.includes(comparison));
}

function requireEntry<TEntry>(entries: ReadonlyMap<string, TEntry>, name: string): TEntry {
  const entry = entries.get(name);
  if (entry === undefined) throw new Error(`'${name}' was paired, but has no entry.`);
  return entry;
}

function compareSchemaPair(old: Schemas, now: Schemas, pair: NamePair): SchemaComparison {
  const before = requireEntry(old.schemas, pair.old);
  const after = requireEntry(now.schemas, pair.now);
  const findings = diffSnapshots(before.snapshot, after.snapshot);
  return { schema: pair.name, findings, sides: [before, after], via: howSchemaIsOffered(now, pair.now) };
}

function removedComparison(schema: string, kind: 'schema' | 'subroutine'): SchemaComparison {
  const message = `The ${kind} is gone. What is stored stays, but code that imports it would not compile.`;
  return { schema, findings: [{ severity: 'code', code: `${kind}_removed`, field: '', message }] };
}

function addedComparison(schema: string, kind: 'schema' | 'subroutine'): SchemaComparison {
  return { schema, findings: [{ severity: 'safe', code: `${kind}_added`, field: '', message: `The ${kind} is new.` }] };
}

/** Chooses the schema to compare with a dictionary: the one that `--export` names, or else the side's lone schema. */
export function chooseSchemaForDictionary(side: Schemas, wanted: string | undefined): readonly [string, Side] {
  const name =
    wanted === undefined
      ? (loneSchemaName(side) ?? throwChooseWithExport(side, 'A dictionary is that of one file.'))
      : (mainSchemaNamesByAlias(side).get(wanted) ?? throwChooseWithExport(side, `It has no '${wanted}'.`));
  return [wanted ?? name, requireEntry(side.schemas, name)];
}
