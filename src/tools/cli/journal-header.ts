import type { Delimiters } from '../../base/record/delimiters.js';
import { isObject } from '../../base/values/guards.js';
import { unlessThrown } from '../../base/values/unless-thrown.js';
import type { Layout } from '../../definition/compile-definition.js';
import { isSameJson, snapshotOf } from '../diff/snapshot.js';
import { withHidden, type Plan } from '../migrate/plan.js';

// The first line of a journal says which migration it is of. This is a stored format: see docs/migrating.md.

/** A snapshot can't show a key, so the journal has this text as each cipher stores it. */
const sample = '1234567890123456';

/** A cipher that can't both encrypt and decrypt the sample gives none. */
function samplesOf({ scalars }: Layout): Record<string, string> {
  return Object.fromEntries(
    scalars.flatMap(({ name, cipher }) => {
      const stored = unlessThrown(() => cipher?.encrypt(sample));
      return stored !== undefined && unlessThrown(() => cipher?.decrypt(stored)) === sample ? [[name, stored]] : [];
    }),
  );
}

export interface Migration {
  readonly file: string;
  readonly delimiters: Delimiters;
  readonly plan: Plan;
}

const marksOf = ({ rm, am, vm, svm }: Delimiters): string => rm + am + vm + svm;

export function headerOf({ file, delimiters, plan: { before, after } }: Migration): object {
  const sideOf = (layout: Layout): object => ({ schema: snapshotOf(layout), ciphers: samplesOf(layout) });
  return {
    format: 1,
    file,
    marks: marksOf(delimiters),
    old: sideOf(withHidden(before)),
    new: sideOf(withHidden(after)),
  };
}

/** The rest of a sentence that says why a journal with this header is not one of this migration, if it is not. */
export function findMismatch(header: unknown, { file, delimiters, plan }: Migration): string | undefined {
  if (!isObject(header) || typeof header.format !== 'number' || typeof header.file !== 'string')
    return 'is not a journal. Name a file that does not exist yet';
  if (header.format !== 1)
    return `has format ${header.format}, and this version of mvschema reads format 1. Upgrade it`;
  if (header.file !== file) return `is the journal of the file ${header.file}, not of ${file}`;
  if (header.marks !== marksOf(delimiters)) return 'was written with a store that has other marks';
  for (const [side, layout] of [
    ['old', withHidden(plan.before)],
    ['new', withHidden(plan.after)],
  ] as const) {
    const { schema, ciphers } = Object(header[side]) as Record<string, unknown>;
    const remedy = 'Give the modules as they were then, in the same order, for --undo too';
    if (!isSameJson(schema, snapshotOf(layout))) return `was written for another ${side} schema. ${remedy}`;
    for (const [name, stored] of Object.entries(Object(ciphers) as Record<string, string>)) {
      const cipher = layout.scalars.find((field) => field.name === name)?.cipher;
      if (unlessThrown(() => cipher?.decrypt(stored)) !== sample)
        return `was written with another key or cipher for '${name}' in the ${side} schema. ${remedy}`;
    }
  }
  return undefined;
}
