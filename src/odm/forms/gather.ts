import { createIssue, type Issue } from '../../base/issues/issue.js';
import { inheritedKeys, isDataObject, tagOf } from '../../base/values/data.js';
import type { Field, ObjectField } from '../../definition/field-tree.js';
import { resolveInputName } from './parse-name.js';

/** What a form sent for one field. Rows are kept in a map, so a name such as `lines.999999.qty` allocates one row. */
export interface Sent {
  /** The values that were sent under the field's own name. */
  readonly values: unknown[];
  /** What was sent for each of the field's children or items, by key or index. */
  readonly nested: Map<string | number, Sent>;
  /** A name that starts with the field's, but leads nowhere in it. */
  strayName?: string;
  /** Whether the field's items came as a JavaScript array with no holes. */
  isDense?: true;
}

export const nothingSent = (): Sent => ({ values: [], nested: new Map() });

/** The names and values of a form, or `undefined` if it isn't one. */
function formEntriesOf(form: unknown): Iterable<readonly [string, unknown]> | undefined {
  if (['FormData', 'URLSearchParams'].includes(tagOf(form))) return form as Iterable<[string, unknown]>;
  if (!isDataObject(form)) return undefined;
  const isPlain = Object.getPrototypeOf(form) === Object.prototype;
  return [...Object.keys(form), ...(isPlain ? [] : inheritedKeys(form))].map((key) => [key, form[key]]);
}

/** Follows `name` down from the field `start`, and adds `value` to `sent` at the place that it leads to. */
function addInputByName(start: Field, sent: Sent, name: string, value: unknown, isEdit: boolean): void {
  const route = value === undefined ? undefined : resolveInputName(start, name, isEdit);
  if (route === undefined) return;
  let field = start;
  let target = sent;
  for (const step of route.steps) {
    const part = target.nested.get(step.key) ?? nothingSent();
    target.nested.set(step.key, part);
    field = step.field;
    target = part;
  }
  if (route.isWhole) addValue(field, target, value, isEdit);
  else target.strayName ??= name;
}

function addValue(field: Field, sent: Sent, value: unknown, isEdit: boolean): void {
  if (Array.isArray(value)) {
    addArray(field, sent, value, isEdit);
    return;
  }
  const entries = field.kind === 'scalar' ? undefined : formEntriesOf(value);
  if (entries === undefined) sent.values.push(value);
  else for (const [name, part] of entries) addInputByName(field, sent, name, part, isEdit);
}

/**
 * Adds a value that is an array. An array of strings counts as a repeated name, since frameworks parse `tags=a&tags=b`
 * into one. In any other array, each item is added at its index.
 */
function addArray(field: Field, sent: Sent, array: readonly unknown[], isEdit: boolean): void {
  // `Object.entries` skips holes, so a sparse array with a huge `length` is still quick.
  const items = Object.entries(array);
  const isRepeated = items.length === array.length && items.every(([, item]) => typeof item === 'string');
  if (items.length === array.length) sent.isDense = true;
  if (field.kind === 'array' && !isRepeated)
    for (const [at, item] of items) addInputByName(field, sent, at, item ?? null, isEdit);
  else if (field.kind !== 'array' && items.length === 0) sent.values.push(array);
  else for (const [, item] of items) sent.values.push(item);
}

/**
 * Sorts a form's values by field, and converts nothing. Returns `undefined` if `form` is not a form, and an issue if
 * reading it throws.
 */
export function groupInputsByField(root: ObjectField, form: unknown, isEdit: boolean): Sent | Issue | undefined {
  try {
    const entries = formEntriesOf(form);
    if (entries === undefined) return undefined;
    const sent = nothingSent();
    for (const [name, value] of entries) addInputByName(root, sent, name, value, isEdit);
    return sent;
  } catch {
    // Only a getter or a proxy in the caller's object can have thrown.
    return createIssue({ code: 'invalid_type', cause: 'throws when it is read' }, []);
  }
}
