import * as v from 'valibot';
import { refuse } from '../base/issues/errors.js';

/**
 * Checks a store's options against a valibot schema for each, and returns the parsed values. Write each schema's
 * message as the end of a sentence: `must be a function` is thrown as "Option 'onConnect' must be a function."
 */
export function parseOptions<TEntries extends v.ObjectEntries>(
  entries: TEntries,
  options: object,
): v.InferOutput<v.ObjectSchema<TEntries, undefined>> {
  // Every name is present, even as `undefined`, so that a missing option gets its own schema's message and not
  // valibot's message for a missing key.
  const given = Object.fromEntries(
    Object.keys(entries).map((name): [string, unknown] => [name, Reflect.get(options, name)]),
  );
  const result = v.safeParse(v.object(entries), given, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  return refuse(`Option '${v.getDotPath(issue) ?? ''}' ${issue.message}.`);
}
