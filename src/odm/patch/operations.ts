// Reads RFC 6902 operations against a schema. Nothing here knows a document.

import { describeValue, describeKind } from '../../base/issues/describe-value.js';
import { createIssue, addIssue, type Issue, type IssueCode, type Problem } from '../../base/issues/issue.js';
import { isData } from '../../base/values/data.js';
import { isItem, arrayDepthOf, type Field, type Fields } from '../../definition/field-tree.js';
import { topLevel, pathOf, rowOf, outerPathOf, type Place } from '../../definition/place.js';
import { checkKeys } from '../../runtime/validation/check-keys.js';
import { attempt, explain } from '../../runtime/validation/check-value.js';
import { copyValue, type Run } from '../../runtime/validation/copy-value.js';

export const maxOperations = 10_000;
/** A few `copy` operations can ask for any number of cells. */
const maxCells = 1_000_000;
const tooManyNewCells: Problem = { code: 'too_large', cause: 'takes the patch over its limit of 1,000,000 cells' };
const operationNames = ['add', 'remove', 'replace', 'move', 'copy', 'test'] as const;

/** An RFC 6901 path that leads to a field. */
export interface Pointer {
  readonly text: string;
  /** The index of each child and each item on the way. The last may be {@link afterLast}. */
  readonly indexes: readonly number[];
  readonly field: Field;
  readonly place: Place;
}

/** The index `-`. */
export const afterLast = -1;

export type Operation =
  | { readonly op: 'add' | 'replace' | 'test'; readonly path: Pointer; readonly value: unknown }
  | { readonly op: 'move' | 'copy'; readonly path: Pointer; readonly from: Pointer }
  | { readonly op: 'remove'; readonly path: Pointer };

const isOperationName = (op: unknown): op is Operation['op'] => operationNames.some((name) => name === op);

/** Follows a path. It gives the place in the value as far as it got if there is no such field. */
function parsePointer(root: Field, text: string, mayAppend: boolean): Pointer | Issue['path'] {
  // No field is nested so deep, so what is cut off changes nothing.
  const [first, ...steps] = text.split('/', 40);
  let field = root;
  let place = topLevel;
  const indexes: number[] = [];
  if (first !== '' || steps.length === 0) return [];
  for (const [depth, step] of steps.entries()) {
    if (field.kind === 'array') {
      const isEnd = step === '-' && mayAppend && depth === steps.length - 1;
      if (!isEnd && !/^(0|[1-9]\d{0,5})$/.test(step)) return pathOf(field, place);
      indexes.push(isEnd ? afterLast : Number(step));
      field = field.item;
      place = rowOf(place, isEnd ? 0 : Number(step));
    } else {
      const children = field.kind === 'object' ? field.children : [];
      const child = children.find(({ key }) => escapeKey(key) === step);
      if (child === undefined) return pathOf(field, place);
      indexes.push(children.indexOf(child));
      field = child;
    }
  }
  return { text, indexes, field, place };
}

export const escapeKey = (key: string): string => key.replaceAll('~', '~0').replaceAll('/', '~1');

function operationIssue(index: number, code: IssueCode, cause: string, path: Issue['path'] = []): Issue {
  return { ...createIssue({ code, cause }, path), message: `Operation ${index} ${cause}.` };
}

function parseOperation(root: Field, given: unknown, index: number, issues: Issue[]): Operation | undefined {
  const { op, path, from, value } = isData(given) ? given : ({} as Fields);
  if (!isOperationName(op)) {
    const found = isData(given) ? describeValue(op) : describeKind(given);
    addIssue(
      issues,
      operationIssue(index, 'invalid_type', `needs an 'op' of ${operationNames.join(', ')} (found ${found})`),
    );
    return undefined;
  }

  function pointerOf(member: string, text: unknown, mayAppend: boolean): Pointer | undefined {
    const found = typeof text === 'string' ? parsePointer(root, text, mayAppend) : [];
    if ('field' in found) return found;
    const cause = `has a '${member}' that names no field of the schema (found ${describeValue(text)})`;
    addIssue(issues, operationIssue(index, 'invalid_type', cause, found));
    return undefined;
  }

  const target = pointerOf('path', path, op === 'add' || op === 'move' || op === 'copy');
  if (op === 'remove') return target && { op, path: target };
  if (op === 'move' || op === 'copy') {
    const source = pointerOf('from', from, false);
    return target && source && { op, path: target, from: source };
  }
  if (value === undefined) addIssue(issues, operationIssue(index, 'required', "has no 'value'"));
  return target && { op, path: target, value };
}

/** The operations of a patch, whose values have not been looked at. They are all there unless there are `issues`. */
export function parseOperations(root: Field, patch: unknown, issues: Issue[]): Operation[] {
  const operations: Operation[] = [];
  const refusePatch = (code: IssueCode, message: string): void => {
    addIssue(issues, { ...createIssue({ code, cause: '' }, []), message });
  };
  attempt(() => {
    if (!Array.isArray(patch))
      refusePatch('invalid_type', `A JSON Patch must be an array of operations (found ${describeKind(patch)}).`);
    else if (patch.length > maxOperations)
      refusePatch('too_large', `The patch has ${patch.length} operations, and the limit is 10,000.`);
    else
      for (const [index, given] of patch.entries()) {
        const operation = parseOperation(root, given, index, issues);
        if (operation) operations.push(operation);
      }
  }, issues);
  return operations;
}

/** What an object that is not a row leaves out would be emptied, and an operation changes only what it names. */
export const mustBeGiven = (target: Field, field: Field): boolean =>
  !isItem(target) && arrayDepthOf(field.trail) === arrayDepthOf(target.trail);

/** Checks the value for a field, and gives a copy with the gaps of its new rows filled. */
export function checkGiven(run: Run, field: Field, place: Place, value: unknown, issues: Issue[]): unknown {
  run.isPatch = true;
  return attempt(() => {
    const copy = copyValue(run, field, value);
    if (run.cells > maxCells) run.tooLarge ??= createIssue(tooManyNewCells, outerPathOf(field));
    if (!run.tooLarge) checkKeys(field, value, place, (child) => mustBeGiven(field, child), issues);
    if (issues.length === 0) explain(run, [[field, copy]], place, issues);
    return copy;
  }, issues);
}
