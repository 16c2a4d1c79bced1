import { isPromise } from '../values/data.js';
import { messageOf } from './describe-value.js';
import { refuse } from './errors.js';

/**
 * Calls a function that a user supplied, such as a rule or a default, and returns its result. If the function throws or
 * returns a promise, the fault is in the program and not in the data, so this throws `InvalidParameterError`.
 *
 * `what` names the function in that error. What the function throws may quote the field's value, so it is left out of
 * the error when `isSecret` is set.
 */
export function callUserFunction<TResult>(what: string, isSecret: boolean, call: () => TResult): TResult {
  let result: TResult;
  try {
    result = call();
  } catch (cause) {
    return isSecret ? refuse(`${what} threw.`) : refuse(`${what} threw: ${messageOf(cause)}`, { cause });
  }
  if (!isPromise(result)) return result;
  // Nothing will await this promise, so keep a rejection from being reported as unhandled.
  result.then(undefined, () => undefined);
  return refuse(`${what} gave a promise. It must be synchronous, and not throw.`);
}
