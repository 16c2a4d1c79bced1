import { callUserFunction } from '../base/issues/call-user.js';
import { refuse } from '../base/issues/errors.js';
import { maxPosition } from '../base/record/limits.js';
import { isNonEmptyString, isObject, hasOnlyKeys } from '../base/values/guards.js';
import { arrayDepthOf, type ScalarField } from './field-tree.js';
import {
  unknownTypeMessage,
  commonExpects,
  optionOfOtherTypeMessage,
  unknownOptionMessage,
  badOptionMessage,
  badDictionaryMessage,
  badPathMessage,
  tooDeepMessage,
  needsCipherMessage,
} from './mistakes.js';
import { roundTripValue, withRules, isStandardRule } from './scalars/rules.js';
import { enumOf, isScalarTypeName, scalarTypes, type SchemaTypeDefinitionScalar } from './scalars/scalar-types.js';
import { isJustification, type ScalarType, type Scalar, type ScalarValue } from './scalars/scalar.js';
import type { SchemaConstructorOptions } from './schema-options.js';

/** Returns the dotted name of a field: `'lines.price'` for the trail `['lines', null, 'price']`. */
export function dottedNameOf(trail: ScalarField['trail']): string {
  return trail.filter((key) => key !== null).join('.');
}

/** Checks the definition of one scalar and compiles it. */
export function compileScalar(
  given: Readonly<Record<string, unknown>>,
  key: string,
  trail: ScalarField['trail'],
  { encrypt, decrypt }: SchemaConstructorOptions,
): ScalarField {
  const name = dottedNameOf(trail);
  const typeName = String(given.type);
  if (!isScalarTypeName(typeName)) refuse(unknownTypeMessage(name, typeName));
  const type: ScalarType<SchemaTypeDefinitionScalar> = scalarTypes[typeName];
  const expects: ScalarType<never>['expects'] = { ...commonExpects, ...type.expects };

  for (const option of Object.keys(given)) {
    if (option === 'type' || option === 'path' || Object.hasOwn(expects, option)) continue;
    const isKnown = Object.values(scalarTypes).some((other) => Object.hasOwn(other.expects, option));
    refuse(isKnown ? optionOfOtherTypeMessage(name, option, typeName) : unknownOptionMessage(name, option));
  }
  function refuseBadOption(option: string | undefined): void {
    if (option !== undefined) refuse(badOptionMessage(name, option, String(expects[option])));
  }
  refuseBadOption(findBadCommonOption(given) ?? type.findBadOption(given));

  const positions = parsePath(given.path) ?? refuse(badPathMessage(name));
  if (positions.length + arrayDepthOf(trail) > 3) refuse(tooDeepMessage(name));
  const [attribute = 0, value = 0, subvalue = 0] = positions;

  // The cast is safe: the options were checked above, and `enum`, `min`, `max` and `default` are checked further below.
  const definition = Object.freeze({ ...given }) as unknown as SchemaTypeDefinitionScalar;
  let cipher: ScalarField['cipher'];
  if (definition.encrypted === true)
    cipher = encrypt && decrypt ? { encrypt, decrypt } : refuse(needsCipherMessage(name));
  const scalar = withRules(type.create(definition), definition, name);
  // Refuse an enum member that storing would change, such as 1.25 with one decimal: it could never be read back.
  if (enumOf(definition)?.some((member) => scalar.checkType(member) ?? roundTripValue(scalar, member) !== member))
    refuseBadOption('enum');
  refuseBadOption(findBadBoundOrDefault(scalar, given));
  const { default: fill } = definition;
  const required = definition.required === true;
  return {
    kind: 'scalar',
    key,
    trail,
    name,
    definition,
    scalar,
    makeDefault:
      fill === undefined
        ? undefined
        : () =>
            typeof fill === 'function'
              ? callUserFunction<unknown>(`The default of field '${name}'`, cipher !== undefined, fill)
              : fill,
    required,
    isStoredText: typeName === 'string' && cipher === undefined,
    cipher,
    attribute,
    value,
    subvalue,
    isRowKey: definition.rowKey === true,
    shared: false,
  };
}

const isFlag = (value: unknown): boolean => typeof value === 'boolean';

/** For each option that every scalar type takes, the test of its value. */
const commonTests: Record<keyof typeof commonExpects, (value: unknown, type: unknown) => boolean> = {
  dictionary: isNonEmptyString,
  dictionaryConversion: (value, type) => isFlag(value) || (value === 'B' && type === 'boolean'),
  dictionaryCode: isNonEmptyString,
  justify: isJustification,
  required: isFlag,
  encrypted: isFlag,
  rowKey: isFlag,
  rule: isStandardRule,
  // `findBadBoundOrDefault` checks the default against the field's type and rules, once the field is compiled.
  default: (value) => value !== null,
  description: (value) => typeof value === 'string',
  meta: () => true,
};

function findBadCommonOption(given: Readonly<Record<string, unknown>>): string | undefined {
  return Object.entries(commonTests).find(
    ([option, test]) => given[option] !== undefined && !test(given[option], given.type),
  )?.[0];
}

/** Returns `'min'`, `'max'` or `'default'` if the field can't hold that option's value, or if `max` is below `min`. */
function findBadBoundOrDefault(scalar: Scalar, given: Readonly<Record<string, unknown>>): string | undefined {
  const { min, max, default: value } = given as Record<string, ScalarValue | undefined>;
  if (min !== undefined && scalar.checkType(min)) return 'min';
  if (max !== undefined && (scalar.checkType(max) || max < (min ?? max))) return 'max';
  if (value === undefined || typeof value === 'function') return undefined;
  const isMissing = value === '' && given.required === true && scalar.empty === null;
  return isMissing || (scalar.checkType(value) ?? scalar.checkRules?.(value)) ? 'default' : undefined;
}

/** Returns the positions of a `path`, such as `[3, 2]` for `'3.2'`, or `undefined` if it is not a valid path. */
function parsePath(path: unknown): number[] | undefined {
  const parts = typeof path === 'string' ? path.split('.') : [typeof path === 'number' ? String(path) : ''];
  return parts.every((part) => /^\d+$/.test(part) && Number(part) >= 1 && Number(part) <= maxPosition)
    ? parts.map(Number)
    : undefined;
}

/** Compiles an item of the `dictionaries` option like a field, though it has no cell. */
export function compileDictionaryItem(name: string, item: unknown): ScalarField {
  const definition = typeof item === 'string' ? { type: 'string', dictionary: item } : item;
  if (
    !isObject(definition) ||
    !isNonEmptyString(definition.dictionary) ||
    !isNonEmptyString(definition.type) ||
    !hasOnlyKeys(definition, 'type', 'dictionary', 'dbFormat', 'justify', 'dictionaryConversion', 'dictionaryCode')
  ) {
    refuse(badDictionaryMessage(name));
  }
  const { dbFormat, ...rest } = definition;
  return compileScalar({ ...rest, ...(dbFormat !== undefined && { dbFormat }), path: 1 }, name, [name], {});
}

/**
 * Compiles a string property that is validated like a field but is not stored in the record, such as `__v`. Its
 * `attribute` is 0, which means that it has no cell.
 */
export function compileUnstoredField(trail: ScalarField['trail'], required: boolean): ScalarField {
  const field = compileScalar({ type: 'string', path: 1, required }, String(trail.at(-1)), trail, {});
  return { ...field, attribute: 0, isStoredText: false };
}
