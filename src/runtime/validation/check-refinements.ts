import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { Field, Fields, ObjectField } from '../../definition/field-tree.js';
import { issuePathOf, placeOfRow, topLevel, type Place } from '../../definition/place.js';
import { callUserFunction } from '../../base/issues/call-user.js';
import { refuse } from '../../base/issues/errors.js';
import { addIssue, createIssue, type Issue } from '../../base/issues/issue.js';
import { roundTripValue } from '../../definition/scalars/rules.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';

/** What a rule from `refine` finds. */
export interface RuleIssue {
  /** The field, such as `['lines', 0, 'qty']`. Without it, the issue is about the record. */
  readonly path?: readonly (string | number)[] | undefined;
  /** A whole sentence or, if it starts in lower case, the rest of one that starts with the field. */
  readonly message: string;
}

const isRuleIssue = (found: Partial<RuleIssue> | null): boolean =>
  typeof found?.message === 'string' && Array.isArray(found.path ?? []);

/** Whether a value would be stored as no text at all. Two empty items would not, since a mark stands between them. */
function storesNoText(field: Field, value: unknown): boolean {
  if (field.kind === 'scalar') return (value ?? field.scalar.empty ?? '') === '';
  if (field.kind === 'object')
    return field.children.every((child) => storesNoText(child, (value as Fields)[child.key]));
  const items = value as unknown[];
  return items.length < 2 && items.every((item) => storesNoText(field.item, item));
}

/**
 * Runs the rules from `refine` on a value whose fields are valid, and adds their issues. The rules get a copy of the
 * value, as it will read once it is stored.
 */
export function checkRefinements({ root, scalars, isRefined }: CompiledSchema, value: Fields, issues: Issue[]): void {
  if (!isRefined) return;
  const isSecret = scalars.some(({ cipher }) => cipher);

  /** Returns a field's value as it will be stored, and applies the rules of each object in it, innermost first. */
  function check(field: Field, given: unknown, place: Place): unknown {
    if (field.kind === 'scalar') return roundTripValue(field.scalar, given as ScalarValue | null);
    if (field.kind === 'array') {
      const items = given as unknown[];
      // A lone item with nothing in it takes no text, so it is not stored.
      const isEmpty = items.length === 1 && field.hidden.length === 0 && storesNoText(field.item, items[0]);
      return isEmpty ? [] : items.map((item, index) => check(field.item, item, placeOfRow(place, index)));
    }
    const copy = Object.fromEntries(
      field.children.map((child) => [child.key, check(child, (given as Fields)[child.key], place)]),
    );
    // The id is not enumerable, so that a rule which compares whole rows gives what it gives without ids.
    if (field.ids) Object.defineProperty(copy, '_row', { value: (given as Fields)._row ?? null });
    applyRules(field, copy, place);
    return copy;
  }

  function applyRules(field: ObjectField, copy: Fields, place: Place): void {
    for (const rule of field.rules) {
      const found = callUserFunction('A rule given to refine', isSecret, () => rule(copy as never));
      if (!Array.isArray(found) || !found.every(isRuleIssue))
        refuse('A rule given to refine must give an array of { path, message }.');
      for (const { path = [], message } of found as RuleIssue[]) {
        const issue = createIssue({ code: 'custom', cause: message.replace(/\.$/, '') }, [
          ...issuePathOf(field, place),
          ...path,
        ]);
        addIssue(issues, /^[a-z]/.test(message) ? issue : { ...issue, message });
      }
    }
  }

  check(root, value, topLevel);
}

/**
 * Like {@link checkRefinements}, but for `changesOnly`. It leaves out an issue that the stored value (`before`) has
 * too, if the field that the issue names has not changed. For each array of `after`, `pairs` has the stored index of
 * each row, so that an old issue is recognised in a row that has moved.
 */
export function addNewRefinementIssues(
  layout: CompiledSchema,
  before: Fields,
  after: Fields,
  pairs: ReadonlyMap<unknown, readonly number[]>,
  issues: Issue[],
): void {
  const old: Issue[] = [];
  const found: Issue[] = [];
  try {
    checkRefinements(layout, before, old);
  } catch {
    // A rule is written for valid values, and an old record need not be one.
  }
  checkRefinements(layout, after, found);
  /**
   * Identifies an issue by its path in the stored value, its message without the path, and the value that it is about.
   */
  function fingerprintOf({ path, message }: Issue, root: unknown): string {
    let value = root;
    const storedPath = path.map((key) => {
      const source = pairs.get(value)?.[Number(key)];
      value = Reflect.get(Object(value), key);
      return source ?? key;
    });
    return JSON.stringify([storedPath.join('.'), message.replace(path.join('.'), ''), path.length > 0 && value]);
  }
  const known = new Set(old.map((issue) => fingerprintOf(issue, before)));
  for (const issue of found) if (!known.has(fingerprintOf(issue, after))) addIssue(issues, issue);
}
