import { refuse } from '../base/issues/errors.js';
import { textFormat, type RecordFormat } from '../base/record/record-format.js';
import { groupBy } from '../base/values/collections.js';
import { inheritedKeys } from '../base/values/data.js';
import { matcherOf, isObject, isStringList } from '../base/values/guards.js';
import { compileArray } from './compile-array.js';
import { compileDictionary, nameOf, compileScalar } from './compile-scalar.js';
import {
  scalarsOf,
  hiddenOf,
  type ObjectField,
  type ScalarField,
  type Field,
  type RecordRule,
  type Column,
  type RowIds,
} from './field-tree.js';
import { badArray, notDefinition, reservedName, dottedName } from './mistakes.js';
import { objectFactory } from './object-factory.js';
import { positionOf } from './place.js';
import { checkSchemaOptions, type SchemaConstructorOptions } from './schema-options.js';
import { isSchema, type HiddenColumn, type Source } from './source.js';

/** Everything that is worked out once from the source of a schema. */
export interface Layout {
  readonly root: ObjectField;
  readonly scalars: readonly ScalarField[];
  /** What `pick` and `omit` left out, in arrays or not. */
  readonly hidden: readonly HiddenColumn[];
  /** The `dictionaries` option. Each item is compiled like a field, but has no cell. */
  readonly dictionaries: readonly ScalarField[];
  readonly lastAttribute: number;
  /** The most marks that it can take to reach the cells outside arrays. */
  readonly padding: number;
  /** How many fields are `shared`. */
  readonly sharing: number;
  /** Whether the schema, or one inside it, has a rule from `refine`. */
  readonly isRefined: boolean;
  /** Set if any of its rows has an id. */
  readonly rowIds: RowIds | undefined;
  /** The test of the `idMatch` option. */
  readonly matchesId: ((id: string) => boolean) | undefined;
  /** For strings, unless a call names other marks. */
  readonly format: RecordFormat;
  readonly options: SchemaConstructorOptions;
}

/** What applies to a part of a definition. */
interface Scope {
  /** Those of the nearest schema around it. */
  readonly options: SchemaConstructorOptions;
  /** The hidden columns of every schema that has been entered, by their trails from the root. */
  readonly hidden: HiddenColumn[];
  /** Their rules from `refine`. */
  readonly rules: RecordRule[];
  /** Set inside a schema that `withRowIds` made. */
  readonly rowIds: RowIds | undefined;
}

const maxNesting = 32;

export function compileDefinition({ definition, options, hidden = [], rules, rowIds }: Source): Layout {
  checkSchemaOptions(options);
  checkIsFields(definition);
  const scope = { options, hidden: [...hidden], rules: [], rowIds };
  const root = compileObject(definition, '', [], scope, rules);
  const scalars = scalarsOf(root);
  const columns = [...scalars, ...hiddenOf(root)];
  markSharedCells(columns);
  return {
    root,
    scalars,
    hidden: scope.hidden,
    dictionaries: Object.entries(options.dictionaries ?? {}).map(([name, item]) => compileDictionary(name, item)),
    lastAttribute: columns.reduce((last, column) => Math.max(last, column.attribute), 0),
    padding: scalars.reduce((sum, field) => sum + field.attribute + field.value + field.subvalue, 0),
    sharing: scalars.filter((field) => field.shared).length,
    isRefined: scope.rules.length > 0,
    rowIds: findRowIds(root),
    matchesId: options.idMatch && matcherOf(options.idMatch),
    format: textFormat(options.delimiters),
    options,
  };
}

function findRowIds(field: Field): RowIds | undefined {
  if (field.kind === 'scalar') return undefined;
  return field.kind === 'array' ? field.ids : field.children.map(findRowIds).find(Boolean);
}

export function checkIsFields(definition: unknown): asserts definition is object {
  if (!isObject(definition) || isSchema(definition)) refuse('A schema definition must be an object of fields.');
}

/** The fields of a definition, with those that a class has as getters. */
export function entriesOf(definition: object): [string, unknown][] {
  // In a literal, `__proto__: {…}` makes no key but sets the prototype.
  const prototype = Reflect.getPrototypeOf(definition);
  if (prototype !== null && Object.keys(prototype).length > 0) return [['__proto__', undefined]];
  const entries = [...Object.keys(definition), ...inheritedKeys(definition)].map(
    (key) => [key, Reflect.get(definition, key)] as const,
  );
  // In the order that any object with these keys has.
  return Object.entries<unknown>(Object.fromEntries(entries));
}

function compileField(definition: unknown, key: string, trail: Field['trail'], scope: Scope): Field {
  const name = nameOf(trail);
  if (trail.length > maxNesting)
    refuse(`Field '${name}' is nested more than 32 levels deep. Flatten it, or remove the cycle.`);
  if (Array.isArray(definition)) {
    if (definition.length !== 1) refuse(badArray(name));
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
  if (!isObject(definition)) refuse(notDefinition(name));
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
  const children = entriesOf(definition).map(([childKey, child]) => {
    const childTrail = [...trail, childKey];
    if (isReservedName(childKey, trail.length === 0) || (ids && childKey === '_row'))
      refuse(reservedName(nameOf(childTrail)));
    if (childKey.includes('.')) refuse(dottedName(nameOf(childTrail)));
    return compileField(child, childKey, childTrail, scope);
  });
  const create = objectFactory(children.map((child) => child.key));
  return { kind: 'object', key, trail, children, rules, create, ids };
}

function isReservedName(key: string, isTopLevel: boolean): boolean {
  return key === '__proto__' || (isTopLevel && ['_id', '__v', '_raw'].includes(key));
}

/** Two columns overlap when the path of one starts with the path of the other. */
function markSharedCells(columns: readonly Column[]): void {
  const byPath = groupBy(columns, (column) => positionOf(column).join());
  for (const column of columns) {
    positionOf(column).forEach((_, index, positions) => {
      const other = byPath.get(positions.slice(0, index + 1).join())?.[0];
      if (other !== undefined && other !== column) other.shared = column.shared = true;
    });
  }
}

/** The scalars at or below some dotted paths. */
export function scalarsUnder({ scalars }: Layout, paths: readonly string[]): ScalarField[] {
  if (!isStringList(paths)) refuse('The paths must be an array of dotted field names.');
  return paths.flatMap((path) => {
    const found = scalars.filter(({ name }) => `${name}.`.startsWith(`${path}.`));
    return found.length > 0 ? found : refuse(`Field '${path}' is not in this schema.`);
  });
}
