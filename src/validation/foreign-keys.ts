import type { Layout } from '../definition/compile-definition.js';
import { issueAt, visitScalars, type ScalarField } from '../definition/field-tree.js';
import { describeValue } from '../issues/describe-value.js';
import { createIssue, type Issue, type Problem } from '../issues/issue.js';
import type { ForeignKey } from '../scalars/foreign-key.js';

/** Ids that must each exist in one of some files. */
export interface ForeignKeyRequirement {
  filename: string[];
  entityName: string;
  entityIds: string[];
}

/** Gives those of `ids` that exist in `file`. */
export type ForeignKeyLookup = (file: string, ids: string[]) => Iterable<string> | PromiseLike<Iterable<string>>;

/** One use of another record's id: by a cell or, without `field`, by this record's id. */
export interface Reference {
  readonly files: readonly string[];
  readonly entityName: string;
  readonly entityId: string;
  readonly field: ScalarField | undefined;
  readonly row: number;
  readonly subrow: number;
}

export function findReferences({ root, options }: Layout, data: unknown, id: string | undefined): Reference[] {
  const references: Reference[] = [];

  function add(foreignKey: ForeignKey | undefined, value: unknown, field?: ScalarField, row = 0, subrow = 0): void {
    if (foreignKey === undefined || typeof value !== 'string' || value === '') return;
    if ('splitCharacter' in foreignKey) {
      value.split(foreignKey.splitCharacter).forEach((part, index) => {
        add(foreignKey[index], part, field, row, subrow);
      });
    } else if (foreignKey.keysToIgnore?.includes(value) !== true) {
      references.push({
        files: [foreignKey.file].flat(),
        entityName: foreignKey.entityName,
        entityId: value,
        field,
        row,
        subrow,
      });
    }
  }

  visitScalars(root, data, 0, 0, (field, value, row, subrow) => {
    if (field.definition.type === 'string') add(field.definition.foreignKey, value, field, row, subrow);
  });
  add(options.idForeignKey, id);
  return references;
}

export function groupReferences(references: readonly Reference[]): ForeignKeyRequirement[] {
  const groups = new Map<string, [Reference, Set<string>]>();
  for (const reference of references) {
    const key = JSON.stringify([reference.files, reference.entityName]);
    const group = groups.get(key) ?? [reference, new Set()];
    groups.set(key, group);
    group[1].add(reference.entityId);
  }
  return Array.from(groups.values(), ([{ files, entityName }, ids]) => ({
    filename: [...files],
    entityName,
    entityIds: [...ids],
  }));
}

/** The references that none of their files has, found with one lookup for each file. */
export async function findMissing(references: readonly Reference[], lookup: ForeignKeyLookup): Promise<Reference[]> {
  const wanted = new Map<string, Set<string>>();
  for (const { files, entityId } of references) {
    for (const file of files) wanted.set(file, (wanted.get(file) ?? new Set<string>()).add(entityId));
  }
  const existing = new Map(
    await Promise.all(
      Array.from(wanted, async ([file, ids]) => [file, new Set(await lookup(file, [...ids]))] as const),
    ),
  );
  return references.filter(({ files, entityId }) => !files.some((file) => existing.get(file)?.has(entityId)));
}

export function missingIssue({ files, entityName, entityId, field, row, subrow }: Reference): Issue {
  const problem: Problem = { code: 'foreign_key', cause: `refers to no ${entityName} in ${files.join(' or ')}` };
  return field
    ? issueAt(field, row, subrow, problem, entityId)
    : createIssue(problem, ['_id'], undefined, describeValue(entityId));
}
