import { types } from 'node:util';
import { compareText } from '../../../base/values/collections.js';
import { unlessThrown } from '../../../base/values/unless-thrown.js';
import { isSchema } from '../../../definition/source.js';
import { classPartKey } from '../../../odm/model/class-part.js';
import { subroutinePartKey, type SubroutinePart } from '../../../odm/subroutines/subroutine-part.js';
import type { Route } from '../../diff/catalog.js';
import { exportsOf } from './load-schema.js';

/** One path by which a module offers a schema or a subroutine. */
export interface Offer<TValue = unknown> {
  readonly value: TValue;
  readonly name: string;
  readonly via: Route;
  readonly depth: number;
  /** Whether the path has an array index, which leads to something else once the array is reordered. */
  readonly hasIndex: boolean;
}

export interface Offers {
  readonly schemas: Offer[];
  readonly subroutines: Offer<SubroutinePart>[];
  /** The paths of the getters, which were not run. */
  readonly getters: string[];
}

/** A value, and the way to it from an export. */
interface Step {
  readonly value: unknown;
  readonly key: string;
  readonly parent?: Step;
  readonly isIndex?: boolean;
}

/** Objects that refer to each other have too many paths to list, so each is searched under only its shortest ones. */
const mostPathsToOneObject = 4;

/** Searches a loaded module, the shortest paths first, and in an order that does not depend on that of its source. */
export function findOffers(loaded: unknown): Offers {
  const offers: Offers = { schemas: [], subroutines: [], getters: [] };
  const visits = new Map<object, number>();
  const queue = rootsOf(loaded);
  // The loop also takes the steps that it adds, so deep data can't overflow the stack.
  for (const step of queue) {
    const { value } = step;
    if (!isReference(value)) continue;
    if (isSchemaOrProxyOfOne(value)) {
      offers.schemas.push(offerAt(step, value, step.parent ? 'property' : 'export'));
      continue;
    }
    if (types.isProxy(value)) continue;
    if (typeof value === 'function') addFunction(offers, step, value);

    // The members of the default export are in the queue already.
    if (step.key === 'default' && !step.parent) continue;
    const count = visits.get(value) ?? 0;
    if (!isSearchable(value) || count === mostPathsToOneObject || (count > 0 && isInsideItself(step))) continue;
    visits.set(value, count + 1);
    for (const child of childrenOf(step, value, offers.getters)) queue.push(child);
  }
  return offers;
}

const isReference = (value: unknown): value is object =>
  typeof value === 'function' || (typeof value === 'object' && value !== null);

// A proxy of anything else may throw at any touch.
const isSchemaOrProxyOfOne = (value: object): boolean =>
  unlessThrown(() => '~mvschema' in value && isSchema(value)) ?? false;

/** A namespace, a plain object, an array, or a function, for its static members. An instance of a class is not. */
function isSearchable(value: object): boolean {
  if (typeof value === 'function' || Array.isArray(value)) return true;
  const prototype = Reflect.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/**
 * The exports. The members of a default export count among them, since they may be the exports of a CommonJS module.
 * A member that has the name of another export is `default.name`.
 */
function rootsOf(loaded: unknown): Step[] {
  const { named, ofDefault } = exportsOf(loaded);
  const whole = typeof loaded === 'function' ? loaded : named.default;
  const defaultStep = { key: 'default', value: whole };
  const roots: Step[] = [defaultStep];
  for (const [key, value] of Object.entries(named)) {
    // Newer versions of Node give the exports of a CommonJS module a second time.
    const isRepeat = key === 'module.exports' && value === whole && !isSchema(value);
    if (key !== 'default' && !isRepeat && isReference(value)) roots.push({ key, value });
  }
  const isInstance = isReference(whole) && !isSearchable(whole);
  const members = Object.entries(ofDefault).flatMap(([key, value]) =>
    isReference(value) && (!isInstance || isSchemaOrProxyOfOne(value)) ? { key, value } : [],
  );
  for (const member of Array.isArray(whole) ? nameItems(members) : members) {
    if (!Object.hasOwn(named, member.key)) roots.push(member);
    else if (named[member.key] !== member.value) roots.push({ ...member, parent: defaultStep });
  }
  return roots.sort(byKey);
}

const byKey = (a: Step, b: Step): number => compareText(a.key, b.key);

function isInsideItself({ value, parent }: Step): boolean {
  for (let outer = parent; outer; outer = outer.parent) if (outer.value === value) return true;
  return false;
}

const ownValue = (owner: object, key: PropertyKey): unknown => Reflect.getOwnPropertyDescriptor(owner, key)?.value;

/** The names of an object's members, each with the object that holds it. A class also has the static members of its bases. */
function membersOf(owner: object): Map<string, object> {
  const base = typeof owner === 'function' ? Reflect.getPrototypeOf(owner) : null;
  const members = typeof base === 'function' && !types.isProxy(base) ? membersOf(base) : new Map<string, object>();
  for (const key of Object.keys(owner)) members.set(key, owner);
  return members;
}

function childrenOf(parent: Step, owner: object, getters: string[]): Step[] {
  // A compiler writes the exports of a module as getters.
  const isNamespace = ownValue(owner, '__esModule') === true || ownValue(owner, Symbol.toStringTag) === 'Module';
  const children: Step[] = [];
  for (const [key, holder] of membersOf(owner)) {
    // A model's schema goes by the name of its class. `~standard` is a getter of other libraries' validators.
    if ((key === 'schema' && Object.hasOwn(holder, classPartKey)) || key === '~standard') continue;
    const isGetter = Reflect.getOwnPropertyDescriptor(holder, key)?.get !== undefined;
    if (isGetter && !isNamespace) {
      getters.push(nameOf({ parent, key, value: undefined }));
      continue;
    }
    const value: unknown = Reflect.get(owner, key);
    if (isReference(value)) children.push({ parent, key, value });
  }
  return Array.isArray(owner) ? nameItems(children) : children.sort(byKey);
}

/** In an array, a model goes by its file and a subroutine by its name, unless another item has the same. */
function nameItems(items: readonly Step[]): Step[] {
  const labels = items.map(({ value }) => labelOf(value));
  return items.map((item, index) => {
    const label = labels[index];
    const isUnique = label !== undefined && labels.indexOf(label) === labels.lastIndexOf(label);
    return isUnique ? { ...item, key: label } : { ...item, isIndex: true };
  });
}

function labelOf(value: unknown): string | undefined {
  if (typeof value !== 'function' || types.isProxy(value)) return undefined;
  const model = modelClassOf(value);
  return model ? String(ownValue(model, 'file')) : subroutinePartOf(value)?.name;
}

/** The class from `compileModel` that a function is, or extends. */
function modelClassOf(value: object): object | undefined {
  for (let owner: object | null = value; owner !== null; owner = Reflect.getPrototypeOf(owner))
    if (Object.hasOwn(owner, classPartKey)) return owner;
  return undefined;
}

const subroutinePartOf = (value: object): SubroutinePart | undefined =>
  ownValue(value, subroutinePartKey) as SubroutinePart | undefined;

function addFunction({ schemas, subroutines }: Offers, step: Step, value: object): void {
  const model = modelClassOf(value);
  const schema = model && ownValue(model, 'schema');
  if (isSchema(schema)) schemas.push(offerAt(step, schema, 'model'));

  const part = subroutinePartOf(value);
  if (part === undefined) return;
  subroutines.push(offerAt(step, part, 'property'));
  for (const argument of part.arguments)
    schemas.push(offerAt({ parent: step, key: argument.name, value: argument }, argument.schema, 'argument'));
}

function stepsTo(last: Step): Step[] {
  const steps: Step[] = [];
  for (let step: Step | undefined = last; step; step = step.parent) steps.push(step);
  return steps.reverse();
}

/** A key that could be taken for two is quoted, as in `files."ORDERS.OLD"`. */
function nameOf(last: Step): string {
  if (last.parent === undefined) return last.key;
  return stepsTo(last)
    .map(({ key }) => (/^[^.:"]+$/.test(key) ? key : JSON.stringify(key)))
    .join('.');
}

function offerAt<TValue>(last: Step, value: TValue, via: Route): Offer<TValue> {
  const steps = stepsTo(last);
  return { value, via, name: nameOf(last), depth: steps.length, hasIndex: steps.some(({ isIndex }) => isIndex) };
}
