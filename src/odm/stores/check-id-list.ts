import { refuse } from '../../base/issues/errors.js';
import { isStringList } from '../../base/values/guards.js';

export function checkIdList(ids: unknown): asserts ids is readonly string[] {
  if (!isStringList(ids)) refuse('An id must be a string, and ids an array of strings.');
}
