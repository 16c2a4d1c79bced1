import { refuse } from '../base/issues/errors.js';
import { textFormat, type RecordFormat } from '../base/record/record-format.js';
import { groupBy } from '../base/values/collections.js';
import { inheritedKeys } from '../base/values/data.js';
import { matcherOf, isObject, isStringList } from '../base/values/guards.js';
import { compileArray } from './compile-array.js';
import { compileDictionaryItem, dottedNameOf, compileScalar } from './compile-scalar.js';
import {
  scalarsOf,
  hiddenColumnsOf,
  type ObjectField,
  type ScalarField,
  type Field,
  type RecordRule,
  type Column,
  type RowIds,
} from './field-tree.js';
import { badArrayMessage, notDefinitionMessage, reservedNameMessage, dotInNameMessage } from './mistakes.js';
import { objectFactory } from './object-factory.js';
import { positionOf } from './place.js';
import { checkSchemaOptions, type SchemaConstructorOptions } from './schema-options.js';
import { isSchema, type HiddenColumn, type Source } from './source.js';

/** A schema in compiled form: its tree of fields, and everything else that is worked out once from its definition. */
export interface CompiledSchema {
  readonly root: ObjectField;
  readonly scalars: readonly ScalarField[];
  /** The columns that `pick` and `omit` left out, whether inside arrays or not. */
  readonly hidden: readonly HiddenColumn[];
  /** The `dictionaries` option. Each item is compiled like a field, but has no cell. */
  readonly dictionaries: readonly ScalarField[];
  readonly lastAttribute: number;
  /**
   * An upper bound on the marks that a write adds to reach the cells outside arrays. It helps estimate a record's size.
   */
  readonly padding: number;
  /** How many scalar fields have a cell that overlaps another column's. */
  readonly sharing: number;
  /** Whether the schema, or one inside it, has a rule from `refine`. */
  readonly isRefined: boolean;
  /** The implementation of row ids, if any array of the schema has them. */
  readonly rowIds: RowIds | undefined;
  /** Tests a record id against the `idMatch` option, if there is one. */
  readonly matchesId: ((id: string) => boolean) | undefined;
  /** The format of record strings, unless a call passes its own `delimiters`. */
  readonly format: RecordFormat;
  readonly options: SchemaConstructorOptions;
}

/** What is passed down while a definition is compiled. */
interface Scope {
  /** The options of the innermost schema that holds the field being compiled. */
  readonly options: SchemaConstructorOptions;
  /** Collects the hidden columns of every schema met so far, with their trails from the outermost schema. */
  readonly hidden: HiddenColumn[];
  /** Collects the `refine` rules of every schema met so far. */
  readonly rules: RecordRule[];
  /** Set inside a schema that `withRowIds` made. */
  readonly rowIds: RowIds | undefined;
}

const maxNesting = 32;

/** Checks a schema's definition and options, and compiles them. Throws `InvalidParameterError` at the first mistake. */
export function compileDefinition({ definition, options, hidden = [], rules, rowIds }: Source): CompiledSchema {
  checkSchemaOptions(options);
  assertIsDefinitionObject(definition);
  const scope = { options, hidden: [...hidden], rules: [], rowIds };
  const root = compileObject(definition, '', [], scope, rules);
  const scalars = scalarsOf(root);
  const columns = [...scalars, ...hiddenColumnsOf(root)];
  markSharedCells(columns);
  return {
    root,
    scalars,
    hidden: scope.hidden,
    dictionaries: Object.entries(options.dictionaries ?? {}).map(([name, item]) => compileDictionaryItem(name, item)),
    lastAttribute: columns.reduce((last, column) => Math.max(last, column.attribute), 0),
    padding: scalars.reduce((sum, field) => sum + field.attribute + field.value + field.subvalue, 0),
    sharing: scalars.filter((field) => field.shared).length,
    isRefined: scope.rules.length > 0,
    rowIds: findRowIdOperations(root),
    matchesId: options.idMatch && matcherOf(options.idMatch),
    format: textFormat(options.delimiters),
    options,
  };
}

/** Returns the implementation of row ids, if any array at or below `field` has them. */
function findRowIdOperations(field: Field): RowIds | undefined {
  if (field.kind === 'scalar') return undefined;
  return field.kind === 'array' ? field.ids : field.children.map(findRowIdOperations).find(Boolean);
}

/** Throws unless `definition` is an object of fields. A `Schema` instance does not count as one. */
export function assertIsDefinitionObject(definition: unknown): asserts definition is object {
  if (!isObject(definition) || isSchema(definition)) refuse('A schema definition must be an object of fields.');
}

/** Returns the name and definition of each field, including those that a class instance has as getters. */
export function fieldEntriesOf(definition: object): [string, unknown][] {
  // In an object literal, `__proto__: {…}` sets the prototype and makes no key. Report it as a field, so that the
  // caller refuses the name instead of silently losing the field.
  const prototype = Reflect.getPrototypeOf(definition);
  if (prototype !== null && Object.keys(prototype).length > 0) return [['__proto__', undefined]];
  const entries = [...Object.keys(definition), ...inheritedKeys(definition)].map(
    (key) => [key, Reflect.get(definition, key)] as const,
  );
  // Passing through an object moves integer keys first, which is the order that a decoded value will have.
  return Object.entries<unknown>(Object.fromEntries(entries));
}

function compileField(definition: unknown, key: string, trail: Field['trail'], scope: Scope): Field {
  const name = dottedNameOf(trail);
  if (trail.length > maxNesting)
    refuse(`Field '${name}' is nested more than 32 levels deep. Flatten it, or remove the cycle.`);
  if (Array.isArray(definition)) {
    if (definition.length !== 1) refuse(badArrayMessage(name));
    return compileArray(compileField(definition[0], key, [...trail, null], scope), scope.hidden);
  }
  if (isSchema(definition)) {
    const { definition: fields, options, hidden = [], rules, rowIds } = definition['~mvschema'];
    if (rowIds && !scope.rowIds && trail.includes(null))
      refuse(`Field '${name}' is an array of a schema with row ids. Call withRowIds on the outer schema instead.`);
    for (const column of hidden) scope.hidden.push({ ...column, trail: [...trail, ...column.trail] });
    return compileObject(
      Object(fields) as object,
      key,
      trail,
      { ...scope, options, rowIds: scope.rowIds ?? rowIds },
      rules,
    );
  }
  if (!isObject(definition)) refuse(notDefinitionMessage(name));
  return typeof definition.type === 'string'
    ? compileScalar(definition, key, trail, scope.options)
    : compileObject(definition, key, trail, scope);
}

function compileObject(
  definition: object,
  key: string,
  trail: Field['trail'],
  scope: Scope,
  rules: readonly RecordRule[] = [],
): ObjectField {
  scope.rules.push(...rules);
  const ids = trail.at(-1) === null ? scope.rowIds : undefined;
  const children = fieldEntriesOf(definition).map(([childKey, child]) => {
    const childTrail = [...trail, childKey];
    if (isReservedName(childKey, trail.length === 0) || (ids && childKey === '_row'))
      refuse(reservedNameMessage(dottedNameOf(childTrail)));
    if (childKey.includes('.')) refuse(dotInNameMessage(dottedNameOf(childTrail)));
    return compileField(child, childKey, childTrail, scope);
  });
  const create = objectFactory(children.map((child) => child.key));
  return { kind: 'object', key, trail, children, rules, create, ids };
}

function isReservedName(key: string, isTopLevel: boolean): boolean {
  return key === '__proto__' || (isTopLevel && ['_id', '__v', '_raw'].includes(key));
}

/**
 * Sets `shared` on each column that overlaps another. Two columns overlap when the path of one starts with the path of
 * the other, as `3` and `'3.2'` do.
 */
function markSharedCells(columns: readonly Column[]): void {
  const byPath = groupBy(columns, (column) => positionOf(column).join());
  for (const column of columns) {
    positionOf(column).forEach((_, index, positions) => {
      const other = byPath.get(positions.slice(0, index + 1).join())?.[0];
      if (other !== undefined && other !== column) other.shared = column.shared = true;
    });
  }
}

/** Returns the scalar fields at or below some dotted paths, such as `'lines'`. Throws for a path that has none. */
export function scalarsUnder({ scalars }: CompiledSchema, paths: readonly string[]): ScalarField[] {
  if (!isStringList(paths)) refuse('The paths must be an array of dotted field names.');
  return paths.flatMap((path) => {
    const found = scalars.filter(({ name }) => `${name}.`.startsWith(`${path}.`));
    return found.length > 0 ? found : refuse(`Field '${path}' is not in this schema.`);
  });
}
