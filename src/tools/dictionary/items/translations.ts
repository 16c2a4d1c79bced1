/** A `TRANS` or `XLATE` that takes a stored value as an id: by the name of its item, or by its attribute number. */
export interface Translation {
  readonly file: string;
  readonly key: string | number;
}

const call = /\b(?:TRANS|XLATE) ?\( ?(["']?)([\w.$%&-]+)\1 ?, ?([\w.$%@]+|@RECORD ?< ?\d+ ?>|EXTRACT ?\([^()]*\)) ?,/gi;
const extraction = /^(?:@RECORD ?< ?(\d+) ?>|EXTRACT ?\( ?@RECORD ?, ?(\d+)(?: ?, ?0){0,2} ?\))$/i;

/** The attribute that an expression reads, if that is all that it does. */
export function extractedBy(expression: string): number | undefined {
  const [, angled, extracted] = extraction.exec(expression.trim()) ?? [];
  const attribute = angled ?? extracted;
  return attribute === undefined ? undefined : Number(attribute);
}

/** Finds the lookups in an I-type's expression. One whose id is worked out in any other way is passed over. */
export function findTranslations(expression: string): Translation[] {
  const steps = expression.replace(/\s+/g, ' ').split(';');
  return steps.flatMap((step, index) =>
    Array.from(step.matchAll(call), ([, , file = '', argument = '']) => {
      // `@2` is the result of the second step, and `@` that of the one before.
      const earlier = /^@(\d*)$/.exec(argument)?.[1];
      const key = earlier === undefined ? argument : (steps[earlier === '' ? index - 1 : Number(earlier) - 1] ?? '');
      return { file, key: extractedBy(key) ?? key.trim() };
    }),
  );
}
