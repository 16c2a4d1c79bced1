import * as v from 'valibot';

// The shape of each MVOM subroutine's answer. Answers are checked, so that a malformed one is an error and is never
// mistaken for "no record".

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

export type MvomSubroutine = keyof typeof replies;
export type Reply<TName extends MvomSubroutine> = v.InferOutput<(typeof replies)[TName]>;
export type MvomDocument = v.InferOutput<typeof document>;

/**
 * The MVOM errors that this package has an error class of its own for. They are recognised by `name`, since this
 * package does not import MVOM's classes.
 */
export const knownError = v.variant('name', [
  v.object({ source: v.literal('mvom'), name: v.picklist(['RecordVersionError', 'RecordLockedError']) }),
  v.object({
    source: v.literal('mvom'),
    name: v.literal('ForeignKeyValidationError'),
    foreignKeyValidationErrors: v.array(v.object({ entityName: v.string(), entityId: v.string() })),
  }),
]);
