// Parses the operations of a JSON Patch (RFC 6902), and checks them against a schema. No document is involved.

import { describeValue, describeKind } from '../../base/issues/describe-value.js';
import { createIssue, addIssue, type Issue, type IssueCode, type Problem } from '../../base/issues/issue.js';
import { isDataObject } from '../../base/values/data.js';
import { isArrayItem, arrayDepthOf, type Field, type Fields } from '../../definition/field-tree.js';
import { topLevel, issuePathOf, placeOfRow, pathToOutermostArray, type Place } from '../../definition/place.js';
import { checkUnknownAndMissingKeys } from '../../runtime/validation/check-keys.js';
import { catchGetterErrors, addIssuesIfRunFailed } from '../../runtime/validation/check-value.js';
import { copyValue, type ValidationRun } from '../../runtime/validation/copy-value.js';

export const maxOperations = 10_000;
/** The most cells that one patch may bring in. Without a limit, a few `copy` operations could create a huge record. */
const maxCells = 1_000_000;
const tooManyNewCells: Problem = { code: 'too_large', cause: 'takes the patch over its limit of 1,000,000 cells' };
const operationNames = ['add', 'remove', 'replace', 'move', 'copy', 'test'] as const;

/** A parsed JSON Pointer (RFC 6901), such as `/lines/2/qty`, that leads to a field of the schema. */
export interface Pointer {
  readonly text: string;
  /**
   * For each step of the path, the index of the object's child or of the array's item. The last may be
   * {@link afterLast}.
   */
  readonly indexes: readonly number[];
  readonly field: Field;
  readonly place: Place;
}

/** Stands for `-` in a path, which means the position after an array's last item. */
export const afterLast = -1;

export type Operation =
  | { readonly op: 'add' | 'replace' | 'test'; readonly path: Pointer; readonly value: unknown }
  | { readonly op: 'move' | 'copy'; readonly path: Pointer; readonly from: Pointer }
  | { readonly op: 'remove'; readonly path: Pointer };

const isOperationName = (op: unknown): op is Operation['op'] => operationNames.some((name) => name === op);

/**
 * Parses a path such as `/lines/2/qty`. If it names no field, this returns the leading steps that were valid, as an
 * issue's path. With `mayAppend`, the last step may be `-`.
 */
function parsePointer(root: Field, text: string, mayAppend: boolean): Pointer | Issue['path'] {
  // The limit bounds the work on a huge path. No field is 40 levels deep, so a longer path is refused either way.
  const [first, ...steps] = text.split('/', 40);
  let field = root;
  let place = topLevel;
  const indexes: number[] = [];
  if (first !== '' || steps.length === 0) return [];
  for (const [depth, step] of steps.entries()) {
    if (field.kind === 'array') {
      const isEnd = step === '-' && mayAppend && depth === steps.length - 1;
      if (!isEnd && !/^(0|[1-9]\d{0,5})$/.test(step)) return issuePathOf(field, place);
      indexes.push(isEnd ? afterLast : Number(step));
      field = field.item;
      place = placeOfRow(place, isEnd ? 0 : Number(step));
    } else {
      const children = field.kind === 'object' ? field.children : [];
      const child = children.find(({ key }) => escapeJsonPointerKey(key) === step);
      if (child === undefined) return issuePathOf(field, place);
      indexes.push(children.indexOf(child));
      field = child;
    }
  }
  return { text, indexes, field, place };
}

export const escapeJsonPointerKey = (key: string): string => key.replaceAll('~', '~0').replaceAll('/', '~1');

function operationIssue(index: number, code: IssueCode, cause: string, path: Issue['path'] = []): Issue {
  return { ...createIssue({ code, cause }, path), message: `Operation ${index} ${cause}.` };
}

function parseOperation(root: Field, given: unknown, index: number, issues: Issue[]): Operation | undefined {
  const { op, path, from, value } = isDataObject(given) ? given : ({} as Fields);
  if (!isOperationName(op)) {
    const found = isDataObject(given) ? describeValue(op) : describeKind(given);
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

/**
 * Parses a patch's operations and their paths, but does not check their values. It adds any faults to `issues`, and the
 * result is complete only if it added none.
 */
export function parseOperations(root: Field, patch: unknown, issues: Issue[]): Operation[] {
  const operations: Operation[] = [];
  const refusePatch = (code: IssueCode, message: string): void => {
    addIssue(issues, { ...createIssue({ code, cause: '' }, []), message });
  };
  catchGetterErrors(() => {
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

/**
 * Whether the value that an operation writes to `target` must include `field`. Replacing `/ship` needs every key of
 * `ship`, since a key that was left out would be emptied. A row may leave columns out.
 */
export const mustValueIncludeField = (target: Field, field: Field): boolean =>
  !isArrayItem(target) && arrayDepthOf(field.trail) === arrayDepthOf(target.trail);

/**
 * Checks the value that an operation writes to `field`, and adds any faults to `issues`. Returns a copy of the value,
 * in which the columns that new rows leave out are filled in.
 */
export function checkOperationValue(
  run: ValidationRun,
  field: Field,
  place: Place,
  value: unknown,
  issues: Issue[],
): unknown {
  run.isPatch = true;
  return catchGetterErrors(() => {
    const copy = copyValue(run, field, value);
    if (run.cells > maxCells) run.tooLarge ??= createIssue(tooManyNewCells, pathToOutermostArray(field));
    if (!run.tooLarge)
      checkUnknownAndMissingKeys(field, value, place, (child) => mustValueIncludeField(field, child), issues);
    if (issues.length === 0) addIssuesIfRunFailed(run, [[field, copy]], place, issues);
    return copy;
  }, issues);
}
