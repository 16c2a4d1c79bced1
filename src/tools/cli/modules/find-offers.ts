// Searches the exports of a loaded module for schemas and subroutines. A module offers a schema if it exports it, or
// exports a model, an object, an array or a subroutine that holds it.

import { types } from 'node:util';
import { compareText } from '../../../base/values/collections.js';
import { tryOrUndefined } from '../../../base/values/unless-thrown.js';
import { isSchema } from '../../../definition/source.js';
import { classInternalsKey } from '../../../odm/model/class-internals.js';
import { subroutineSignatureKey, type SubroutineSignature } from '../../../odm/subroutines/subroutine-signature.js';
import type { OfferRoute } from '../../diff/catalog.js';
import { exportsOf } from './load-schema.js';

/**
 * One place where a schema or a subroutine was found. `name` is the dotted path from the export, such as
 * `sales.lines`.
 */
export interface Offer<TValue = unknown> {
  readonly value: TValue;
  readonly name: string;
  readonly via: OfferRoute;
  readonly depth: number;
  /**
   * Whether the path has an array index, as `all.0` does. Such a name means another schema once the array is
   * reordered.
   */
  readonly hasIndex: boolean;
}

export interface Offers {
  readonly schemas: Offer[];
  readonly subroutines: Offer<SubroutineSignature>[];
  /** The paths of the getters, which were not run. */
  readonly getters: string[];
}

/** A value that the search has reached, with the key that led to it from its `parent`. An export has no parent. */
interface SearchStep {
  readonly value: unknown;
  readonly key: string;
  readonly parent?: SearchStep;
  readonly isIndex?: boolean;
}

/**
 * Objects that refer to each other can be reached by too many paths to list, so each is searched by at most this many,
 * the shortest ones.
 */
const mostPathsToOneObject = 4;

/**
 * Finds every schema and subroutine that a module offers. The search is breadth first and takes keys in sorted order,
 * so reordering the module's source does not change the result.
 */
export function findSchemasAndSubroutines(loaded: unknown): Offers {
  const offers: Offers = { schemas: [], subroutines: [], getters: [] };
  const visits = new Map<object, number>();
  const queue = searchRootsOf(loaded);
  // The queue grows during this loop. Recursion would overflow the stack on deeply nested data.
  for (const step of queue) {
    const { value } = step;
    if (!isObjectOrFunction(value)) continue;
    if (isSchemaOrProxyOfOne(value)) {
      offers.schemas.push(offerAt(step, value, step.parent ? 'property' : 'export'));
      continue;
    }
    if (types.isProxy(value)) continue;
    if (typeof value === 'function') addModelOrSubroutine(offers, step, value);

    // The members of the default export are in the queue already.
    if (step.key === 'default' && !step.parent) continue;
    const count = visits.get(value) ?? 0;
    if (!isSearchableContainer(value) || count === mostPathsToOneObject || (count > 0 && isInsideItself(step)))
      continue;
    visits.set(value, count + 1);
    for (const child of childrenOf(step, value, offers.getters)) queue.push(child);
  }
  return offers;
}

const isObjectOrFunction = (value: unknown): value is object =>
  typeof value === 'function' || (typeof value === 'object' && value !== null);

// Any access to a proxy may throw, so an error here means that the value is no schema.
const isSchemaOrProxyOfOne = (value: object): boolean =>
  tryOrUndefined(() => '~mvschema' in value && isSchema(value)) ?? false;

/**
 * Whether to search a value's members. That is done for a namespace, a plain object, an array and a class or function,
 * but not for an instance of a class.
 */
function isSearchableContainer(value: object): boolean {
  if (typeof value === 'function' || Array.isArray(value)) return true;
  const prototype = Reflect.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/**
 * The values that the search starts from: the module's exports. The members of its default export count as exports
 * too, since that is how a CommonJS module's exports arrive. If such a member has the name of a real export, it is
 * named `default.name`.
 */
function searchRootsOf(loaded: unknown): SearchStep[] {
  const { named, ofDefault } = exportsOf(loaded);
  const whole = typeof loaded === 'function' ? loaded : named.default;
  const defaultStep = { key: 'default', value: whole };
  const roots: SearchStep[] = [defaultStep];
  for (const [key, value] of Object.entries(named)) {
    // Newer versions of Node give the exports of a CommonJS module a second time.
    const isRepeat = key === 'module.exports' && value === whole && !isSchema(value);
    if (key !== 'default' && !isRepeat && isObjectOrFunction(value)) roots.push({ key, value });
  }
  const isInstance = isObjectOrFunction(whole) && !isSearchableContainer(whole);
  const members = Object.entries(ofDefault).flatMap(([key, value]) =>
    isObjectOrFunction(value) && (!isInstance || isSchemaOrProxyOfOne(value)) ? { key, value } : [],
  );
  for (const member of Array.isArray(whole) ? nameArrayItems(members) : members) {
    if (!Object.hasOwn(named, member.key)) roots.push(member);
    else if (named[member.key] !== member.value) roots.push({ ...member, parent: defaultStep });
  }
  return roots.sort(byKey);
}

const byKey = (a: SearchStep, b: SearchStep): number => compareText(a.key, b.key);

function isInsideItself({ value, parent }: SearchStep): boolean {
  for (let outer = parent; outer; outer = outer.parent) if (outer.value === value) return true;
  return false;
}

const ownValue = (owner: object, key: PropertyKey): unknown => Reflect.getOwnPropertyDescriptor(owner, key)?.value;

/** The names of an object's members, each with the object that holds it. A class also has the static members of its bases. */
function memberHoldersOf(owner: object): Map<string, object> {
  const base = typeof owner === 'function' ? Reflect.getPrototypeOf(owner) : null;
  const members =
    typeof base === 'function' && !types.isProxy(base) ? memberHoldersOf(base) : new Map<string, object>();
  for (const key of Object.keys(owner)) members.set(key, owner);
  return members;
}

function childrenOf(parent: SearchStep, owner: object, getters: string[]): SearchStep[] {
  // A compiler turns a module's exports into getters. Those are safe to run, unlike a user's own getters.
  const isNamespace = ownValue(owner, '__esModule') === true || ownValue(owner, Symbol.toStringTag) === 'Module';
  const children: SearchStep[] = [];
  for (const [key, holder] of memberHoldersOf(owner)) {
    // A model's `schema` is skipped, since it is offered under the name of the class. `~standard` is a getter on other
    // libraries' validators, and needs no note.
    if ((key === 'schema' && Object.hasOwn(holder, classInternalsKey)) || key === '~standard') continue;
    const isGetter = Reflect.getOwnPropertyDescriptor(holder, key)?.get !== undefined;
    if (isGetter && !isNamespace) {
      getters.push(dottedExportPathOf({ parent, key, value: undefined }));
      continue;
    }
    const value: unknown = Reflect.get(owner, key);
    if (isObjectOrFunction(value)) children.push({ parent, key, value });
  }
  return Array.isArray(owner) ? nameArrayItems(children) : children.sort(byKey);
}

/**
 * Gives the items of an array names that survive reordering: a model is named by its file, and a subroutine by its
 * BASIC name. Any other item keeps its index, as do items that would share a name.
 */
function nameArrayItems(items: readonly SearchStep[]): SearchStep[] {
  const labels = items.map(({ value }) => fileOrSubroutineNameOf(value));
  return items.map((item, index) => {
    const label = labels[index];
    const isUnique = label !== undefined && labels.indexOf(label) === labels.lastIndexOf(label);
    return isUnique ? { ...item, key: label } : { ...item, isIndex: true };
  });
}

function fileOrSubroutineNameOf(value: unknown): string | undefined {
  if (typeof value !== 'function' || types.isProxy(value)) return undefined;
  const model = modelClassOf(value);
  return model ? String(ownValue(model, 'file')) : subroutineSignatureOf(value)?.name;
}

/** Finds the class that `compileModel` made, among a function and the classes that it extends. */
function modelClassOf(value: object): object | undefined {
  for (let owner: object | null = value; owner !== null; owner = Reflect.getPrototypeOf(owner))
    if (Object.hasOwn(owner, classInternalsKey)) return owner;
  return undefined;
}

const subroutineSignatureOf = (value: object): SubroutineSignature | undefined =>
  ownValue(value, subroutineSignatureKey) as SubroutineSignature | undefined;

function addModelOrSubroutine({ schemas, subroutines }: Offers, step: SearchStep, value: object): void {
  const model = modelClassOf(value);
  const schema = model && ownValue(model, 'schema');
  if (isSchema(schema)) schemas.push(offerAt(step, schema, 'model'));

  const part = subroutineSignatureOf(value);
  if (part === undefined) return;
  subroutines.push(offerAt(step, part, 'property'));
  for (const argument of part.arguments)
    schemas.push(offerAt({ parent: step, key: argument.name, value: argument }, argument.schema, 'argument'));
}

function stepsTo(last: SearchStep): SearchStep[] {
  const steps: SearchStep[] = [];
  for (let step: SearchStep | undefined = last; step; step = step.parent) steps.push(step);
  return steps.reverse();
}

/** The dotted path to a step. A key that has a dot, a colon or a quote is quoted, as in `files."ORDERS.OLD"`. */
function dottedExportPathOf(last: SearchStep): string {
  if (last.parent === undefined) return last.key;
  return stepsTo(last)
    .map(({ key }) => (/^[^.:"]+$/.test(key) ? key : JSON.stringify(key)))
    .join('.');
}

function offerAt<TValue>(last: SearchStep, value: TValue, via: OfferRoute): Offer<TValue> {
  const steps = stepsTo(last);
  return {
    value,
    via,
    name: dottedExportPathOf(last),
    depth: steps.length,
    hasIndex: steps.some(({ isIndex }) => isIndex),
  };
}
