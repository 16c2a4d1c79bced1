import { checkOptionNames } from '../../base/issues/check-options.js';
import { describeValue, describeKind } from '../../base/issues/describe-value.js';
import { refuse, DataValidationError } from '../../base/issues/errors.js';
import { withIssuePath, createIssue, type Problem, type Issue } from '../../base/issues/issue.js';
import { StoreError } from '../../base/issues/store-errors.js';
import { checkedMarkPattern, type Delimiters } from '../../base/record/delimiters.js';
import { normalizeRecord } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { isDataObject } from '../../base/values/data.js';
import { isObject, isNonEmptyString, hasOnlyKeys, isStringList } from '../../base/values/guards.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { SchemaDefinition } from '../../definition/schema-definition.js';
import { isSchema } from '../../definition/source.js';
import { compiledSchemaOf } from '../../runtime/schema/layout-of.js';
import { Schema } from '../../runtime/schema/schema.js';
import { stateForReading } from '../document/document-state.js';
import type { Document } from '../document/document.js';
import { storeOptionNames, optionsForStore } from '../model/store-options.js';
import type { StoreOptions } from '../stores/record-store.js';
import { subroutineSignatureKey, type ArgumentSignature, type SubroutineSignature } from './subroutine-signature.js';
import type { CheckedArguments } from './checked-arguments.js';
import type { Subroutine, SubroutineArgument, SubroutineHost } from './subroutine-types.js';

/** One argument of a subroutine, ready to encode and decode. */
interface Parameter {
  readonly name: string;
  /** A schema whose only field is this argument, so that an issue's path and message start with the argument's name. */
  readonly schema: Schema;
  /** The layout of the user's schema for a dynamic array, or `undefined` for a scalar. */
  readonly layout: CompiledSchema | undefined;
  readonly goesIn: boolean;
  readonly comesOut: boolean;
  readonly signature: ArgumentSignature;
}

const ways = ['in', 'out', 'inOut'];
const severalAttributes: Problem = {
  code: 'unexpected_multivalue',
  cause: 'holds several attributes where one value is declared',
};

function compileArgument(argument: unknown, index: number): Parameter {
  const given = isObject(argument) ? argument : {};
  const { name } = given;
  const [way, ...others] = ways.filter((key) => given[key] !== undefined);
  if (!isNonEmptyString(name) || way === undefined || others.length > 0 || !hasOnlyKeys(given, 'name', ...ways))
    refuse(`Argument ${index + 1} must have a name, and one of in, out and inOut.`);
  const layout = given[way];
  const isScalar = !isSchema(layout);
  if (isScalar && !(isObject(layout) && typeof layout.type === 'string' && layout.path === undefined))
    refuse(`Argument '${name}' must be a Schema, or a scalar definition with no path.`);
  const definition = { [name]: isScalar ? { ...(layout as object), path: 1 } : layout };
  const schema = new Schema(definition as SchemaDefinition);
  return {
    name,
    schema,
    layout: isScalar ? undefined : compiledSchemaOf(layout),
    goesIn: way !== 'out',
    comesOut: way !== 'in',
    signature: { name, direction: way, schema: isScalar ? schema : layout },
  };
}

/**
 * `instanceof` would miss a document from the package's other build (ES module or CommonJS), so this looks for a
 * method.
 */
const isDocument = (value: unknown): value is Document<Schema> =>
  isObject(value) && typeof value.transformDocumentToRecord === 'function';

/**
 * Returns the text to send for an argument. A document that was read from a record is encoded over that record, keeping
 * the cells that its schema does not map, since the subroutine may write the argument to a file.
 */
function encodeArgument({ name, schema, layout, comesOut }: Parameter, value: unknown, delimiters: Delimiters): string {
  if (layout && isDocument(value) && stateForReading(value).base) {
    if (stateForReading(value).layout === layout) {
      try {
        const { text, issues } = normalizeRecord(value.transformDocumentToRecord(), textFormat(delimiters));
        if (issues.length > 0) throw new DataValidationError(issues);
        return text;
      } catch (error) {
        if (!(error instanceof DataValidationError)) throw error;
        throw new DataValidationError(error.issues.map((issue) => withIssuePath(issue, [name, ...issue.path])));
      }
    }
    if (comesOut)
      refuse(
        `Argument '${name}' is a document of another schema, so the rest of its record would be lost. Declare the argument with the document's schema, or pass toObject().`,
      );
  }
  return schema.encode({ [name]: value }, { delimiters });
}

/**
 * Calls `convert` for each argument and returns the results. If any have issues, it throws one error with all the
 * issues.
 */
function mapArgumentsGatheringIssues<TResult>(
  parameters: readonly Parameter[],
  convert: (parameter: Parameter, index: number) => TResult,
): TResult[] {
  const issues: Issue[] = [];
  const results = parameters.flatMap((parameter, index) => {
    try {
      return [convert(parameter, index)];
    } catch (error) {
      if (!(error instanceof DataValidationError)) throw error;
      issues.push(
        ...error.issues.map((issue) => (issue.path.length > 0 ? issue : withIssuePath(issue, [parameter.name]))),
      );
      return [];
    }
  });
  if (issues.length > 0) throw new DataValidationError(issues);
  return results;
}

/**
 * Makes a typed function that calls a BASIC subroutine. `args` are its arguments, in order. Input is validated before
 * anything is sent, an `out` argument is sent empty, and results are decoded strictly. No call is repeated.
 *
 * @example
 * ```ts
 * import { latin1Delimiters, subroutine } from 'mvschema';
 *
 * const host = { delimiters: latin1Delimiters, call: async (_name: string, [sku]: string[]) => [sku ?? '', '1250'] };
 * const priceOf = subroutine(host, 'PRICE', [
 *   { name: 'sku', in: { type: 'string', required: true } },
 *   { name: 'price', out: { type: 'number', dbDecimals: 2 } },
 * ]);
 * await priceOf({ sku: 'A1' }); // => { price: 12.5 }
 * ```
 */
export function subroutine<const TArguments extends readonly SubroutineArgument[]>(
  host: SubroutineHost,
  name: string,
  args: CheckedArguments<TArguments>,
): Subroutine<TArguments> {
  if (typeof Reflect.get(Object(host), 'call') !== 'function' || typeof host === 'function')
    refuse('subroutine takes a store that has call, such as qmStore, or an adapter with delimiters and call.');
  const { delimiters } = host;
  checkedMarkPattern(delimiters);
  if (!isNonEmptyString(name)) refuse(`The subroutine must have a name (found ${describeValue(name)}).`);
  if (!Array.isArray(args)) refuse(`The arguments of ${name} must be a list.`);
  const parameters = Array.from(args, compileArgument);
  const twice = parameters.find((one, index) => parameters.findIndex((other) => other.name === one.name) < index);
  if (twice) refuse(`Argument '${twice.name}' is listed twice.`);

  const call = (async (input: unknown = {}, options: StoreOptions = {}): Promise<object> => {
    checkOptionNames(options, storeOptionNames);
    if (!isDataObject(input)) refuse(`The input of ${name} must be an object (found ${describeKind(input)}).`);
    const unknown = Object.keys(input).find((key) => !parameters.some((each) => each.goesIn && each.name === key));
    if (unknown !== undefined) refuse(`${name} has no argument '${unknown}' that goes in.`);
    const sent = mapArgumentsGatheringIssues(parameters, (parameter) =>
      parameter.goesIn ? encodeArgument(parameter, input[parameter.name], delimiters) : '',
    );

    const [passed = {}] = optionsForStore(options);
    const answer: unknown = await host.call(name, sent, passed);
    if (!isStringList(answer) || answer.length !== parameters.length)
      throw new StoreError(
        `${name} was called, but the store's call did not give back its ${parameters.length} arguments as strings.`,
      );
    try {
      const results = mapArgumentsGatheringIssues(parameters, ({ name: key, schema, layout, comesOut }, index) => {
        const text = answer[index] ?? '';
        if (!comesOut) return [];
        if (!layout && text.includes(delimiters.am))
          throw new DataValidationError([createIssue(severalAttributes, [key])]);
        return Object.entries(schema.decode(text, { delimiters }));
      });
      return Object.fromEntries(results.flat());
    } catch (error) {
      // Bad input throws a `DataValidationError` too, so the message must say that the subroutine did run.
      if (error instanceof DataValidationError)
        error.message = `${name} has run, but its results have issues. ${error.message}`;
      throw error;
    }
  }) as Subroutine<TArguments>;
  const signature: SubroutineSignature = { name, arguments: parameters.map((parameter) => parameter.signature) };
  return Object.defineProperty(call, subroutineSignatureKey, { value: signature });
}
