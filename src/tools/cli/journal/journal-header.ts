import type { Delimiters } from '../../../base/record/delimiters.js';
import { isObject } from '../../../base/values/guards.js';
import { tryOrUndefined } from '../../../base/values/unless-thrown.js';
import type { CompiledSchema } from '../../../definition/compile-definition.js';
import { isSameJson, snapshotOf } from '../../diff/snapshot.js';
import { withHiddenFields, type MigrationPlan } from '../../migrate/plan.js';

// The header is the first line of a journal. It identifies the migration, so that a run can't resume or undo with
// another file, schema or key. This is a stored format: see docs/migrating.md.

/**
 * A schema's snapshot does not include encryption keys. So the header holds this text as encrypted by each field's
 * cipher, and a later run proves that it has the same key by decrypting it.
 */
const sample = '1234567890123456';

/** Returns the encrypted `sample` by field name. A field is left out unless its cipher can encrypt and decrypt it. */
function cipherSamplesOf({ scalars }: CompiledSchema): Record<string, string> {
  return Object.fromEntries(
    scalars.flatMap(({ name, cipher }) => {
      const stored = tryOrUndefined(() => cipher?.encrypt(sample));
      return stored !== undefined && tryOrUndefined(() => cipher?.decrypt(stored)) === sample ? [[name, stored]] : [];
    }),
  );
}

export interface Migration {
  readonly file: string;
  readonly delimiters: Delimiters;
  readonly plan: MigrationPlan;
  /** The hash of the module from `--convert`. */
  readonly convertHash: string | undefined;
  readonly isUndo: boolean;
}

const marksOf = ({ rm, am, vm, svm }: Delimiters): string => rm + am + vm + svm;

function convertModuleIdentityOf({ plan, convertHash }: Migration): object | undefined {
  return convertHash === undefined ? undefined : { fields: [...plan.convert.keys()].sort(), hash: convertHash };
}

export function journalHeaderOf(migration: Migration): object {
  const { file, delimiters, plan } = migration;
  const convert = convertModuleIdentityOf(migration);
  const sideOf = (layout: CompiledSchema): object => ({ schema: snapshotOf(layout), ciphers: cipherSamplesOf(layout) });
  return {
    // A journal with `convert` has format 2. Releases without `--convert` accept only format 1, so they refuse this
    // journal instead of resuming without the conversion.
    format: convert ? 2 : 1,
    file,
    marks: marksOf(delimiters),
    old: sideOf(withHiddenFields(plan.before)),
    new: sideOf(withHiddenFields(plan.after)),
    ...(convert && { convert }),
  };
}

function findConvertMismatch(written: unknown, migration: Migration): string | undefined {
  const given = convertModuleIdentityOf(migration);
  if (isSameJson(written, given)) return undefined;
  if (written === undefined) return 'was written without --convert. Leave that option out';
  // An undo needs no convert module, since it restores the old text from the journal. That lets the user undo even
  // after correcting a faulty module.
  if (given === undefined)
    return migration.isUndo ? undefined : 'was written with --convert. Give the module as it was then';
  return 'was written with another convert module. Give the module as it was then. Or run --undo without --convert, and start a new journal';
}

/**
 * Returns why `header` does not belong to `migration`, or `undefined` if it does. The text is meant to follow the
 * journal's path in a message: "orders.journal" + " was written for another old schema…".
 */
export function findHeaderMismatch(header: unknown, migration: Migration): string | undefined {
  const { file, delimiters, plan } = migration;
  if (!isObject(header) || typeof header.format !== 'number' || typeof header.file !== 'string')
    return 'is not a journal. Name a file that does not exist yet';
  if (header.format !== 1 && header.format !== 2)
    return `has format ${header.format}, and this version of mvschema reads formats 1 and 2. Upgrade it`;
  if (header.format === 2 && !isObject(header.convert))
    return 'has format 2, but its first line has no convert, so it is damaged. Use a sound copy of it';
  if (header.file !== file) return `is the journal of the file ${header.file}, not of ${file}`;
  if (header.marks !== marksOf(delimiters)) return 'was written with a store that has other marks';
  for (const [side, layout] of [
    ['old', withHiddenFields(plan.before)],
    ['new', withHiddenFields(plan.after)],
  ] as const) {
    const { schema, ciphers } = Object(header[side]) as Record<string, unknown>;
    const remedy = 'Give the modules as they were then, in the same order, for --undo too';
    if (!isSameJson(schema, snapshotOf(layout))) return `was written for another ${side} schema. ${remedy}`;
    for (const [name, stored] of Object.entries(Object(ciphers) as Record<string, string>)) {
      const cipher = layout.scalars.find((field) => field.name === name)?.cipher;
      if (tryOrUndefined(() => cipher?.decrypt(stored)) !== sample)
        return `was written with another key or cipher for '${name}' in the ${side} schema. ${remedy}`;
    }
  }
  return findConvertMismatch(header.convert, migration);
}
