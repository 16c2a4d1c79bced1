import { describeKind, describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { createIssue, type Issue, type Problem } from '../../base/issues/issue.js';
import { groupBy } from '../../base/values/collections.js';
import { isDataObject } from '../../base/values/data.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { ScalarField } from '../../definition/field-tree.js';
import { topLevel, issueAt, type Place } from '../../definition/place.js';
import type { ForeignKey } from '../../definition/scalars/foreign-key.js';
import { visitScalars } from '../../definition/visit-scalars.js';

/** Ids that must each exist in one of some files. */
export interface ForeignKeyRequirement {
  filename: string[];
  entityName: string;
  entityIds: string[];
}

/** Gives those of `ids` that exist in `file`. */
export type ForeignKeyLookup = (file: string, ids: string[]) => Iterable<string> | PromiseLike<Iterable<string>>;

/** One use of another record's id. It is in a cell or, if `field` is `undefined`, in this record's own id. */
export interface Reference {
  readonly files: readonly string[];
  readonly entityName: string;
  readonly entityId: string;
  readonly field: ScalarField | undefined;
  readonly place: Place;
  /** Set if a subclass's `buildForeignKeyDefinitions` added the reference, which then has no field and no place. */
  readonly isFromSubclass?: true;
}

/** Returns the references that a value makes to other records, in its cells and in its id. */
export function findReferences(layout: CompiledSchema, data: unknown, id: string | undefined): Reference[] {
  if (!isDataObject(data)) refuse(`The value must be an object (found ${describeKind(data)}).`);
  const references: Reference[] = [];
  visitScalars(layout.root, data, topLevel, (field, value, place) => {
    references.push(...cellReferences(field, value, place));
  });
  return [...references, ...idReferences(layout, id)];
}

export function cellReferences(field: ScalarField, value: unknown, place: Place): Reference[] {
  return field.definition.type === 'string' ? referencesOf(field.definition.foreignKey, value, field, place) : [];
}

export function idReferences({ options }: CompiledSchema, id: string | undefined): Reference[] {
  return referencesOf(options.idForeignKey, id, undefined, topLevel);
}

/**
 * Returns the references in one cell or id: none if it is empty or ignored, and one for each part of a compound key.
 */
function referencesOf(
  key: ForeignKey | undefined,
  value: unknown,
  field: ScalarField | undefined,
  place: Place,
): Reference[] {
  if (key === undefined || typeof value !== 'string' || value === '') return [];
  if ('splitCharacter' in key)
    return value.split(key.splitCharacter).flatMap((part, index) => referencesOf(key[index], part, field, place));
  if (key.keysToIgnore?.includes(value) === true) return [];
  return [{ files: [key.file].flat(), entityName: key.entityName, entityId: value, field, place }];
}

/** Groups references by their files and entity name, and lists each id once. */
export function groupReferences(references: readonly Reference[]): ForeignKeyRequirement[] {
  const groups = groupBy(references, ({ files, entityName }) => JSON.stringify([files, entityName]));
  return [...groups.values()].map((group) => ({
    filename: [...group[0].files],
    entityName: group[0].entityName,
    entityIds: idsOf(group),
  }));
}

const idsOf = (references: readonly Reference[]): string[] => [...new Set(references.map(({ entityId }) => entityId))];

/** Returns the references whose id is in none of their files. It calls `lookup` once for each file. */
export async function findBrokenReferences(
  references: readonly Reference[],
  lookup: ForeignKeyLookup,
): Promise<Reference[]> {
  const lookUp = async (file: string): Promise<[string, Set<string>]> => [
    file,
    new Set(await lookup(file, idsOf(references.filter(({ files }) => files.includes(file))))),
  ];
  const existing = new Map(await Promise.all([...new Set(references.flatMap(({ files }) => files))].map(lookUp)));
  return references.filter(({ files, entityId }) => !files.some((file) => existing.get(file)?.has(entityId)));
}

export function brokenReferenceIssue({ files, entityName, entityId, field, place }: Reference): Issue {
  const problem: Problem = { code: 'foreign_key', cause: `refers to no ${entityName} in ${files.join(' or ')}` };
  return field
    ? issueAt(field, place, problem, entityId)
    : createIssue(problem, ['_id'], undefined, describeValue(entityId));
}
