import * as v from 'valibot';
import { messageOf } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { isObject } from '../../base/values/guards.js';
import { tryOrUndefined } from '../../base/values/unless-thrown.js';
import { routes, type Catalog } from './catalog.js';
import { fieldRules, schemaRules } from './option-rules.js';
import { compileSnapshot } from './rebuild.js';
import { sortedObject, type SchemaSnapshot } from './snapshot.js';

const format = 1;

type Snapshots = ReadonlyMap<string, SchemaSnapshot>;

/** Prints JSON with a line for each property of the outer `levels` objects. Anything deeper is printed on one line. */
function stringifyToLevel(value: unknown, levels: number, indent: string): string {
  const entries = isObject(value) && levels > 0 ? Object.entries(value) : [];
  if (entries.length === 0) return JSON.stringify(value);
  const inner = `${indent}  `;
  const lines = entries.map(
    ([key, part]) => `${inner}${JSON.stringify(key)}: ${stringifyToLevel(part, levels - 1, inner)}`,
  );
  return `{\n${lines.join(',\n')}\n${indent}}`;
}

/**
 * Gives the text of a snapshot file. Each field, origin and subroutine has one line, so that changing it changes one
 * line in version control.
 */
export function snapshotFileText(
  schemas: Snapshots,
  { origins, subroutines }: Partial<Omit<Catalog<SchemaSnapshot>, 'schemas'>> = {},
): string {
  const sections = [`"format": ${format}`, `"schemas": ${stringifyToLevel(sortedObject(schemas), 3, '  ')}`];
  // `origins` is left out if it would say nothing, so that a committed snapshot without that section does not go
  // stale.
  const hasMore = [...(origins?.values() ?? [])].some(({ via, aliases }) => via !== 'export' || aliases !== undefined);
  if (origins && (hasMore || subroutines?.size))
    sections.push(`"origins": ${stringifyToLevel(sortedObject(origins), 1, '  ')}`);
  if (subroutines?.size) sections.push(`"subroutines": ${stringifyToLevel(sortedObject(subroutines), 1, '  ')}`);
  // Invisible characters, such as the mark U+F8FE or one that reorders text, are escaped so that a reviewer can see
  // them.
  const escape = (text: string): string =>
    text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `{\n  ${sections.join(',\n  ')}\n}\n`.replace(/[\p{Co}\p{Cf}]/gu, escape);
}

/**
 * Whether a file that starts with `head` is meant as a snapshot. A broken snapshot counts too, and so does one of a
 * later format, so that each gets its own error.
 */
export const looksLikeSnapshotFile = (head: string): boolean =>
  /^\s*\{\s*"(format|schemas)"\s*:/.test(head) || (/^\s*\{[^]*"format"\s*:/.test(head) && !head.includes('"record"'));

/**
 * Parses JSON and sorts every object's keys, so that a file compares equal after a formatter has reordered it. Gives
 * `undefined` if the text is not JSON.
 */
export function parseJsonWithSortedKeys(text: string): unknown {
  return tryOrUndefined((): unknown =>
    JSON.parse(text, (_, value: unknown) => (isObject(value) ? sortedObject(Object.entries(value)) : value)),
  );
}

export function refuseLaterFormat(json: unknown, path: string): void {
  if (isObject(json) && typeof json.format === 'number' && json.format > format)
    refuse(
      `${path} is a snapshot of format ${json.format}, and this version reads format ${format}. A later version wrote it: upgrade mvschema.`,
    );
}

function refuseBrokenSnapshot(path: string, cause: string): never {
  refuse(`${path} is not a whole snapshot: ${cause}. Restore it, or make it again with mvschema snapshot.`);
}

/** Reads and checks the text of the snapshot at `path`. */
export function parseSnapshotCatalog(text: string, path: string): Catalog<SchemaSnapshot> {
  const schemas = parseSnapshotSchemas(text, path);
  const json = parseJsonWithSortedKeys(text) as Readonly<Record<string, unknown>>;
  function readSection<TEntry>(section: string, shape: v.GenericSchema<TEntry>): Map<string, TEntry> | undefined {
    const entries = json[section];
    if (entries === undefined) return undefined;
    if (!isObject(entries)) refuseBrokenSnapshot(path, `its ${section} are not an object`);
    return new Map(
      Object.entries(entries).map(([name, entry]) =>
        v.is(shape, entry) ? [name, entry] : refuseBrokenSnapshot(path, `'${name}' in its ${section} can't be read`),
      ),
    );
  }
  const aliases = v.optional(v.array(v.string()));
  const argument = v.pipe(v.string(), v.regex(/^(in|out|inOut) /));
  const origins = readSection('origins', v.object({ via: v.picklist(routes), aliases }));
  const subroutines = readSection(
    'subroutines',
    v.object({ calls: v.string(), arguments: v.array(argument), aliases }),
  );
  return { schemas, origins, subroutines: subroutines ?? new Map() };
}

/** Reads and checks the schemas of a snapshot. */
export function parseSnapshotSchemas(text: string, path: string): Snapshots {
  const broken = (cause: string): never => refuseBrokenSnapshot(path, cause);
  const json = parseJsonWithSortedKeys(text);
  if (!isObject(json)) return broken('it is not valid JSON, as after a merge conflict');
  refuseLaterFormat(json, path);
  if (json.format !== format) return broken(`its format is not ${format}`);
  // A snapshot may have no schemas if it has a subroutine that takes no arguments.
  if (!isObject(json.schemas) || (Object.keys(json.schemas).length === 0 && json.subroutines === undefined))
    return broken('it has no schemas');
  return new Map(
    Object.entries(json.schemas).map(([name, schema]) => {
      try {
        checkSchemaSnapshot(schema);
        compileSnapshot(schema);
        return [name, schema];
      } catch (error) {
        return refuse(`${path} has a schema '${name}' that can't be read. ${messageOf(error)}`);
      }
    }),
  );
}

// The fields are checked one by one, because valibot's `record` would pass over a field named `constructor`.
function checkSchemaSnapshot(schema: unknown): asserts schema is SchemaSnapshot {
  const path = v.pipe(v.string(), v.regex(/^\d+(\.\d+){0,2}$/));
  const columnShape = v.object({ path, arrays: v.optional(v.array(v.string())) });
  const { fields, hidden = {}, options = {}, ...rest } = isObject(schema) ? schema : refuse('It must be an object.');
  if (!isObject(fields) || !isObject(hidden) || !isObject(options))
    refuse('Its fields, hidden and options must be objects.');
  const unknown = [
    ...Object.keys(rest),
    ...Object.keys(options).filter((option) => !Object.hasOwn(schemaRules, option)),
  ];
  for (const [name, column] of [...Object.entries(fields), ...Object.entries(hidden)]) {
    const isInside = (array: string): boolean => `${name}.`.startsWith(`${array}.`);
    if (!v.is(columnShape, column) || column.arrays?.every(isInside) === false)
      refuse(`Field '${name}' has a bad path or bad arrays.`);
    unknown.push(...Object.keys(column).filter((option) => option !== 'arrays' && !Object.hasOwn(fieldRules, option)));
  }
  if (unknown.length > 0)
    refuse(`It has the unknown option '${unknown.join("', '")}'. If a later version wrote it, upgrade mvschema.`);
}
