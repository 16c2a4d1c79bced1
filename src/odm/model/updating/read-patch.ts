import { describeKind, describeValue } from '../../../base/issues/describe-value.js';
import { DataValidationError } from '../../../base/issues/errors.js';
import { addIssue, createIssue, type Problem, type Issue } from '../../../base/issues/issue.js';
import { isDataObject } from '../../../base/values/data.js';
import type { CompiledSchema } from '../../../definition/compile-definition.js';
import type { Fields } from '../../../definition/field-tree.js';
import { topLevel, issuePathOf } from '../../../definition/place.js';
import { visitFields } from '../../../definition/visit-scalars.js';
import { unknownKeys } from '../../../runtime/validation/check-keys.js';
import { notObject } from '../../../runtime/validation/check-value.js';
import { copyPatch } from '../../document/load-document.js';
import { nameRecordInError, type ModelFile } from '../model-file.js';
import { tagPartialCopy } from '../saving/partial-data.js';

const notPath: Problem = {
  code: 'invalid_type',
  cause: 'is a path or an operator, which a patch does not take. Nest the objects, or use edit',
};

const notVersion: Problem = { code: 'invalid_type', cause: 'must be the text that the record was read with' };

/** MongoDB's update operators, their modifiers, and the stages of an update pipeline. */
const updateOperators = [
  '$addFields',
  '$addToSet',
  '$bit',
  '$currentDate',
  '$each',
  '$inc',
  '$max',
  '$min',
  '$mul',
  '$pop',
  '$position',
  '$project',
  '$pull',
  '$pullAll',
  '$push',
  '$pushAll',
  '$rename',
  '$replaceRoot',
  '$replaceWith',
  '$set',
  '$setOnInsert',
  '$slice',
  '$sort',
  '$unset',
];

/**
 * Returns an issue for each key of a patch that is a path (`'ship.city'`) or a MongoDB operator (`$set`). Other unknown
 * keys, such as `$schema`, are ignored, but ignoring these would silently drop a change that the caller meant.
 */
function pathOrOperatorKeyIssues(layout: CompiledSchema | undefined, patch: Fields): Issue[] {
  const issues: Issue[] = [];
  function check(keys: readonly string[], fields: readonly { key: string }[], path: Issue['path']): void {
    for (const key of keys)
      if (
        updateOperators.includes(key) ||
        fields.some((field) => key.startsWith(`${field.key}.`) || key.startsWith(`${field.key}[`))
      )
        addIssue(issues, createIssue(notPath, [...path, key.slice(0, 100)]));
  }
  if (layout === undefined) check(Object.keys(patch), [{ key: '_raw' }], []);
  else
    visitFields(layout.root, patch, topLevel, (field, value, place) => {
      if (field.kind === 'object' && isDataObject(value))
        check(unknownKeys(field, value), field.children, issuePathOf(field, place));
    });
  return issues;
}

/**
 * Checks the patch of `updateById`, and returns a copy of its changes. `version` is the patch's `__v`, unless the patch
 * has the `_id` of another record, whose version says nothing about this one.
 */
export function parseUpdatePatch(
  modelFile: ModelFile,
  id: string,
  patch: unknown,
): { changes: Fields; version: string | undefined } {
  const { layout } = modelFile;
  const issues = isDataObject(patch)
    ? pathOrOperatorKeyIssues(layout, patch)
    : [createIssue(notObject, [], undefined, describeKind(patch))];
  if (!isDataObject(patch) || issues.length > 0)
    throw nameRecordInError(new DataValidationError(issues), modelFile, id);
  const isOfOtherRecord =
    (typeof patch._id === 'string' || typeof patch._id === 'number') && ![id, ''].includes(String(patch._id));
  const version = isOfOtherRecord ? undefined : (patch.__v ?? undefined);
  if (version !== undefined && typeof version !== 'string')
    throw nameRecordInError(
      new DataValidationError([createIssue(notVersion, ['__v'], undefined, describeValue(version))]),
      modelFile,
      id,
    );
  const changes = copyPatch(layout, patch);
  if (layout) tagPartialCopy(layout, patch, changes, false);
  return { changes, version };
}
