import * as v from 'valibot';

// What MVOM's subroutines answer. An answer of another shape must not be taken for "no record".

/** The version is null for an empty record. */
const document = v.object({ _id: v.string(), __v: v.nullable(v.string()), record: v.string() });
const found = v.object({ result: v.nullable(document) });

export const replies = {
  getServerInfo: v.object({
    delimiters: v.object({ rm: v.string(), am: v.string(), vm: v.string(), svm: v.string() }),
    limits: v.object({ maxSort: v.number(), maxWith: v.number(), maxSentenceLength: v.number() }),
  }),
  findById: found,
  findByIds: v.object({ result: v.array(v.nullable(document)) }),
  find: v.object({ count: v.number(), documents: v.array(document) }),
  save: v.object({ result: document }),
  deleteById: found,
  checkForRecordLockById: v.object({ result: v.number() }),
};

export type Subroutine = keyof typeof replies;
export type Reply<TName extends Subroutine> = v.InferOutput<(typeof replies)[TName]>;
export type MvomDocument = v.InferOutput<typeof document>;

/** The errors of MVOM's that have a meaning here. Its classes are not ours, so they go by name. */
export const knownError = v.variant('name', [
  v.object({ source: v.literal('mvom'), name: v.picklist(['RecordVersionError', 'RecordLockedError']) }),
  v.object({
    source: v.literal('mvom'),
    name: v.literal('ForeignKeyValidationError'),
    foreignKeyValidationErrors: v.array(v.object({ entityName: v.string(), entityId: v.string() })),
  }),
]);
