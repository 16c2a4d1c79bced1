import { hasOnlyKeys, isNonEmptyString, isObject, isStringList } from '../../base/values/guards.js';

/** Says that a value is the id of a record in another file. */
export interface SchemaForeignKeyDefinition {
  /** The file, or several files of which any one may have the record. */
  readonly file: string | readonly string[];
  /** What to call the record in errors. */
  readonly entityName: string;
  /** Values that need no record. */
  readonly keysToIgnore?: readonly string[] | undefined;
}

/** Says that a value is made of parts, and gives the foreign key of each part by its index from 0. */
export interface SchemaCompoundForeignKeyDefinition {
  /** What separates the parts. */
  readonly splitCharacter: string;
  readonly [part: number]: SchemaForeignKeyDefinition | undefined;
}

export type ForeignKey = SchemaForeignKeyDefinition | SchemaCompoundForeignKeyDefinition;

/** The words that follow "Use" in the error for a bad foreign key. */
export const foreignKeyExpected = '{ file, entityName, keysToIgnore? } or { splitCharacter, 0: { file, entityName } }';

export function isForeignKey(value: unknown): value is ForeignKey {
  if (!isObject(value) || !('splitCharacter' in value)) return isSimpleForeignKey(value);
  const { splitCharacter, ...parts } = value;
  return (
    isNonEmptyString(splitCharacter) &&
    Object.entries(parts).every(
      ([index, part]) => /^(0|[1-9]\d*)$/.test(index) && (part === undefined || isSimpleForeignKey(part)),
    )
  );
}

function isSimpleForeignKey(value: unknown): boolean {
  if (!isObject(value) || !hasOnlyKeys(value, 'file', 'entityName', 'keysToIgnore')) return false;
  const { file, entityName, keysToIgnore = [] } = value;
  return (
    (isNonEmptyString(file) || (isStringList(file) && file.length > 0 && file.every(isNonEmptyString))) &&
    isNonEmptyString(entityName) &&
    isStringList(keysToIgnore)
  );
}
