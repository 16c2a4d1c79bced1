import { listOf } from '../../audit/wording.js';
import {
  exportedSchemas,
  indexNames,
  indexSchemas,
  indirectNames,
  pairByName,
  routeOf,
  type Pair,
  type Route,
} from '../../diff/catalog.js';
import type { Finding } from '../../diff/change.js';
import { diffSnapshots } from '../../diff/diff-snapshots.js';
import { diffSubroutines } from '../../diff/diff-subroutines.js';
import type { Side } from '../../diff/read-fields.js';
import { isSameJson } from '../../diff/snapshot.js';
import type { Schemas } from './diff-sides.js';
import { displayName } from '../input/input.js';
import { unrecordedNote } from '../modules/load-catalog.js';
import { CommandError, type Terminal } from '../terminal.js';

/** What became of one schema or subroutine. Only a schema that both sides have has `sides` and `via`. */
export interface Comparison {
  readonly schema: string;
  readonly findings: readonly Finding[];
  readonly sides?: readonly [old: Side, now: Side];
  /** How the new side offers the schema. */
  readonly via?: Route;
}

const isSame = (a: Side | undefined, b: Side | undefined): boolean =>
  a?.layout ? a.layout === b?.layout : isSameJson(a?.snapshot, b?.snapshot);

/**
 * The name of the one schema that a side exports directly, which may be the default export as well as a named one.
 * If it exports none directly, that of the only schema that it has.
 */
function loneOf(side: Schemas): string | undefined {
  const exported = exportedSchemas(side);
  const schemas = [...(exported.size > 0 ? exported : side.schemas)];
  const named = schemas.filter(
    ([name, one]) => name !== 'default' || !schemas.some(([other, twin]) => other !== name && isSame(one, twin)),
  );
  return named.length === 1 ? named[0]?.[0] : undefined;
}

function askToChoose({ path, schemas }: Schemas, why: string): never {
  const names = listOf([...schemas.keys()], 40);
  throw new CommandError(`${displayName(path)} has the schemas ${names}. ${why} Choose one with --export.`);
}

/** Compares all that two sides have, or only the schema that is `wanted`, or the lone one if `needsOne`. */
export function compareSchemas(
  old: Schemas,
  now: Schemas,
  { wanted, needsOne }: { readonly wanted: string | undefined; readonly needsOne: boolean },
  terminal: Terminal,
): Comparison[] {
  if (wanted !== undefined) return [compareWanted(old, now, wanted)];
  const lonePair = pairLoneSchemas(old, now);
  if (!needsOne)
    return withoutUnrecorded([...compareAll(old, now, lonePair), ...compareSubroutines(old, now)], old, now, terminal);

  const pair = lonePair ?? askToChoose(loneOf(now) === undefined ? now : old, 'Records are those of one file.');
  const others = indirectNames(now).filter((name) => name !== pair.now);
  if (others.length > 0)
    terminal.warn(`note: With --records, only ${pair.name} is compared. Run diff without it for ${listOf(others)}.`);
  return [compare(old, now, pair)];
}

/** A lone schema pairs with the one that is `wanted` on the other side, whatever its own name. */
function compareWanted(old: Schemas, now: Schemas, wanted: string): Comparison {
  if (!indexSchemas(old).has(wanted) && !indexSchemas(now).has(wanted))
    askToChoose(now, `Neither side has '${wanted}'.`);
  function choose(side: Schemas, other: Schemas): string | undefined {
    const lone = loneOf(side);
    const isRenamed = lone !== undefined && !indexSchemas(other).has(lone);
    return indexSchemas(side).get(wanted) ?? (isRenamed ? lone : undefined);
  }
  const oldName = choose(old, now);
  const newName = choose(now, old);
  if (oldName === undefined) return added(wanted, 'schema');
  if (newName === undefined) return removed(wanted, 'schema');
  return compare(old, now, { name: indexSchemas(now).has(wanted) ? wanted : newName, old: oldName, now: newName });
}

/** Lone schemas pair whatever their names, unless one is not a direct export and a name leads to another schema. */
function pairLoneSchemas(old: Schemas, now: Schemas): Pair | undefined {
  const oldName = loneOf(old);
  const newName = loneOf(now);
  if (oldName === undefined || newName === undefined) return undefined;
  const areExports = routeOf(old, oldName) === 'export' && routeOf(now, newName) === 'export';
  const hasOtherPartner = pairByName(indexSchemas(old), indexSchemas(now)).some(
    (pair) => (pair.old === oldName) !== (pair.now === newName),
  );
  return areExports || !hasOtherPartner ? { name: newName, old: oldName, now: newName } : undefined;
}

function compareAll(old: Schemas, now: Schemas, lonePair: Pair | undefined): Comparison[] {
  // A default export that also has a name is reported under that name.
  const isTwin = (name: string): boolean =>
    name !== 'default' && [old, now].every(({ schemas }) => isSame(schemas.get('default'), schemas.get(name)));
  const exportNames = [...exportedSchemas(old).keys(), ...exportedSchemas(now).keys()];
  const hidesDefault = exportNames.some(isTwin);
  /** Whether a schema is left to pair by name. The only other export beside a lone one is its twin. */
  function isOpen(side: Schemas, name: string, lone: string | undefined): boolean {
    if (routeOf(side, name) !== 'export') return name !== lone;
    return lone === undefined && !(hidesDefault && name === 'default');
  }

  const isReported = (pair: Pair): boolean =>
    pair.name === 'default' && old.schemas.has('default') && now.schemas.has('default')
      ? isOpen(old, pair.old, lonePair?.old) || isOpen(now, pair.now, lonePair?.now)
      : pair.old !== lonePair?.old || pair.now !== lonePair.now;
  const pairs = pairByName(indexSchemas(old), indexSchemas(now)).filter(isReported);
  if (lonePair) pairs.push(lonePair);

  /** A direct export is missed even if a model still offers its schema, since code imports it by that name. */
  function missingFrom(other: Schemas, side: Schemas, key: 'old' | 'now'): string[] {
    const paired = new Set(pairs.map((pair) => pair[key]));
    const otherExports = new Set(Array.from(indexSchemas(other).keys(), withoutModule));
    return [...side.schemas.keys()]
      .filter((name) => isOpen(side, name, lonePair?.[key]))
      .filter(
        (name) => !paired.has(name) || (routeOf(side, name) === 'export' && !otherExports.has(withoutModule(name))),
      );
  }
  return [
    ...pairs.map((pair) => compare(old, now, pair)),
    ...missingFrom(now, old, 'old').map((name) => removed(name, 'schema')),
    ...missingFrom(old, now, 'now').map((name) => added(name, 'schema')),
  ];
}

/** `orders` for `sales.ts:orders`. */
const withoutModule = (name: string): string => name.slice(name.lastIndexOf(':') + 1);

function compareSubroutines({ subroutines: old }: Schemas, { subroutines: now }: Schemas): Comparison[] {
  const pairs = pairByName(indexNames(old), indexNames(now));
  const gone = [...old.keys()].filter((name) => !pairs.some((pair) => pair.old === name));
  const fresh = [...now.keys()].filter((name) => !pairs.some((pair) => pair.now === name));
  return [
    ...pairs.map((pair) => ({
      schema: pair.name,
      findings: diffSubroutines(entryOf(old, pair.old), entryOf(now, pair.now)),
    })),
    ...gone.map((name) => removed(name, 'subroutine')),
    ...fresh.map((name) => added(name, 'subroutine')),
  ];
}

/** A snapshot of only the direct exports can't tell whether anything else is new, so that is a note and no change. */
function withoutUnrecorded(comparisons: Comparison[], old: Schemas, now: Schemas, terminal: Terminal): Comparison[] {
  if (old.origins && now.origins) return comparisons;
  const partial = old.origins ? now : old;
  const whole = old.origins ? old : now;
  const indirect = new Set(indirectNames(whole));
  const unrecorded = comparisons.filter(({ schema, sides }) => sides === undefined && indirect.has(schema));
  const names = unrecorded.map(({ schema }) => schema);
  if (names.length > 0) terminal.warn(unrecordedNote(displayName(partial.path), names));
  return comparisons.filter((comparison) => !unrecorded.includes(comparison));
}

function entryOf<TEntry>(entries: ReadonlyMap<string, TEntry>, name: string): TEntry {
  const entry = entries.get(name);
  if (entry === undefined) throw new Error(`'${name}' was paired, but has no entry.`);
  return entry;
}

function compare(old: Schemas, now: Schemas, pair: Pair): Comparison {
  const before = entryOf(old.schemas, pair.old);
  const after = entryOf(now.schemas, pair.now);
  const findings = diffSnapshots(before.snapshot, after.snapshot);
  return { schema: pair.name, findings, sides: [before, after], via: routeOf(now, pair.now) };
}

function removed(schema: string, kind: 'schema' | 'subroutine'): Comparison {
  const message = `The ${kind} is gone. What is stored stays, but code that imports it would not compile.`;
  return { schema, findings: [{ severity: 'code', code: `${kind}_removed`, field: '', message }] };
}

function added(schema: string, kind: 'schema' | 'subroutine'): Comparison {
  return { schema, findings: [{ severity: 'safe', code: `${kind}_added`, field: '', message: `The ${kind} is new.` }] };
}

/** The schema that is `wanted`, or else the lone one, to compare with a dictionary. */
export function chooseOne(side: Schemas, wanted: string | undefined): readonly [string, Side] {
  const name =
    wanted === undefined
      ? (loneOf(side) ?? askToChoose(side, 'A dictionary is that of one file.'))
      : (indexSchemas(side).get(wanted) ?? askToChoose(side, `It has no '${wanted}'.`));
  return [wanted ?? name, entryOf(side.schemas, name)];
}
