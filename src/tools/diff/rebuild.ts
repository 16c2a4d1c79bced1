// Turns a snapshot back into a compiled schema, so that records can be read with it.

import { compileDefinition, type CompiledSchema } from '../../definition/compile-definition.js';
import type { ScalarField } from '../../definition/field-tree.js';
import type { DeclaredPath } from '../../definition/place.js';
import type { HiddenColumn } from '../../definition/source.js';
import {
  isSameJson,
  functionPlaceholder,
  type ColumnSnapshot,
  type Options,
  type SchemaSnapshot,
  type StoredForm,
} from './snapshot.js';

export const isFunctionPlaceholder = (value: unknown): boolean => isSameJson(value, functionPlaceholder);

/**
 * Turns a snapshot's options back into those of a definition: a pattern becomes a RegExp again, and options that held
 * functions are dropped.
 */
export function toDefinitionOptions(options: Options): Record<string, unknown> {
  const kept = Object.entries(options).filter(
    ([option, value]) => !['arrays', 'encrypted', 'refine'].includes(option) && !isFunctionPlaceholder(value),
  );
  return Object.fromEntries(
    kept.map(([option, value]) => {
      const parts = /^(idM|m)atch$/.test(option) && typeof value === 'string' ? /^\/(.*)\/(\w*)$/s.exec(value) : null;
      return [option, parts ? new RegExp(parts[1] ?? '', parts[2]) : value];
    }),
  );
}

/** Keeps only the options that say how a value is stored: `type`, and those that start with `db`. */
export const storedFormOf = (field: StoredForm): StoredForm => ({
  ...Object.fromEntries(Object.entries(field).filter(([option]) => option.startsWith('db'))),
  type: field.type,
});

export function positionsOf({ path }: ColumnSnapshot): DeclaredPath {
  const [attribute = 0, value = 0, subvalue = 0] = path.split('.').map(Number);
  return { attribute, value, subvalue };
}

/**
 * The keys that lead to a field, with `null` for each array on the way: `lines.qty` in the array `lines` gives
 * `['lines', null, 'qty']`.
 */
function keysLeadingToField(name: string, { arrays = [] }: ColumnSnapshot): HiddenColumn['trail'] {
  return name.split('.').flatMap((key, index, keys) => {
    const here = keys.slice(0, index + 1).join('.');
    return [key, ...arrays.filter((array) => array === here).map(() => null)];
  });
}

/** Adds a scalar to a definition, making the objects and arrays on its way. */
function insertIntoDefinition(parent: unknown, [key, ...rest]: HiddenColumn['trail'], scalar: unknown): unknown {
  if (key === undefined) return scalar;
  if (key === null) return [insertIntoDefinition(Array.isArray(parent) ? parent[0] : undefined, rest, scalar)];
  const fields = (parent ?? Object.create(null)) as Record<string, unknown>;
  fields[key] = insertIntoDefinition(fields[key], rest, scalar);
  return fields;
}

/**
 * Compiles a snapshot. With `only`, the result has just the fields that `only` names, with the definitions that it
 * gives. The other fields become hidden columns, so that an array has as many rows as in the whole schema.
 */
export function compileSnapshot(
  snapshot: SchemaSnapshot,
  only?: ReadonlyMap<string, object>,
  cipher?: ScalarField['cipher'],
): CompiledSchema {
  const definition: unknown = Object.create(null);
  const leftOut = Object.entries(snapshot.hidden ?? {});
  for (const [name, field] of Object.entries(snapshot.fields)) {
    if (only && !only.has(name)) leftOut.push([name, field]);
    else
      insertIntoDefinition(definition, keysLeadingToField(name, field), only?.get(name) ?? toDefinitionOptions(field));
  }
  const hidden = leftOut.map(([name, column]) => ({
    trail: keysLeadingToField(name, column),
    ...positionsOf(column),
    isRowKey: false,
    definition: { type: 'string', path: column.path } as const,
    cipher: undefined,
  }));
  return compileDefinition({
    definition,
    options: { ...toDefinitionOptions(snapshot.options ?? {}), ...cipher },
    hidden,
  });
}
