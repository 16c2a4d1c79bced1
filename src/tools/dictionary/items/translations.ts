/**
 * A `TRANS` or `XLATE` call that looks a stored value up in `file`. `key` is the item name or the attribute number of
 * that value.
 */
interface Translation {
  readonly file: string;
  readonly key: string | number;
}

const call = /\b(?:TRANS|XLATE) ?\( ?(["']?)([\w.$%&-]+)\1 ?, ?([\w.$%@]+|@RECORD ?< ?\d+ ?>|EXTRACT ?\([^()]*\)) ?,/gi;
const extraction = /^(?:@RECORD ?< ?(\d+) ?>|EXTRACT ?\( ?@RECORD ?, ?(\d+)(?: ?, ?0){0,2} ?\))$/i;

/**
 * Returns the attribute number if an expression only reads one attribute, as `@RECORD<7>` and `EXTRACT(@RECORD,7,0,0)`
 * do.
 */
export function extractedAttribute(expression: string): number | undefined {
  const [, angled, extracted] = extraction.exec(expression.trim()) ?? [];
  const attribute = angled ?? extracted;
  return attribute === undefined ? undefined : Number(attribute);
}

/**
 * Finds the `TRANS` and `XLATE` calls in an I-type's expression. A call is passed over if its id argument is more than
 * a name, an attribute of the record or the result of an earlier step.
 */
export function findTranslations(expression: string): Translation[] {
  const steps = expression.replace(/\s+/g, ' ').split(';');
  return steps.flatMap((step, index) =>
    Array.from(step.matchAll(call), ([, , file = '', argument = '']) => {
      // Semicolons divide an expression into steps. `@2` is the result of the second step, and `@` that of the previous
      // step.
      const earlier = /^@(\d*)$/.exec(argument)?.[1];
      const key = earlier === undefined ? argument : (steps[earlier === '' ? index - 1 : Number(earlier) - 1] ?? '');
      return { file, key: extractedAttribute(key) ?? key.trim() };
    }),
  );
}
