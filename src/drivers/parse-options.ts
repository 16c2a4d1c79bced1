import * as v from 'valibot';
import { refuse } from '../base/issues/errors.js';

/** Checks the options of a store. A schema's message finishes a sentence that starts with the option. */
export function parseOptions<TEntries extends v.ObjectEntries>(
  entries: TEntries,
  options: object,
): v.InferOutput<v.ObjectSchema<TEntries, undefined>> {
  // An option that is left out gets its own schema's message.
  const given = Object.fromEntries(
    Object.keys(entries).map((name): [string, unknown] => [name, Reflect.get(options, name)]),
  );
  const result = v.safeParse(v.object(entries), given, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  return refuse(`Option '${v.getDotPath(issue) ?? ''}' ${issue.message}.`);
}
