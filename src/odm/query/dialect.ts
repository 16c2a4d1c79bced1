import { refuse } from '../../base/issues/errors.js';

/** The database whose query language a sentence is written in. */
export type Dialect = 'unidata' | 'universe' | 'jbase' | 'qm';

/** A database's limits on a query sentence. A limit that is left out takes the dialect's default, if there is one. */
export interface QueryLimits {
  /** The length of the whole sentence, in bytes of UTF-8. */
  readonly maxSentenceLength?: number | undefined;
  /** The count of comparisons. Each member of a list counts as one. */
  readonly maxWith?: number | undefined;
  /** The count of sort keys. */
  readonly maxSort?: number | undefined;
  /** The length of one literal, in bytes of UTF-8. */
  readonly maxLiteralLength?: number | undefined;
}

/** Everything in which one dialect's sentences differ from another's. */
export interface DialectRules {
  readonly hasUpperCaseKeywords: boolean;
  /** Whether the whole of a `with` clause must not be in parentheses. */
  readonly hasBareClause?: true;
  /** Whether a date is written `2022-05-20`. */
  readonly hasIsoDates?: true | undefined;
  /** Whether a literal is not converted through an `ML` code, as it is through `MD` and `MR`. */
  readonly skipsMlConversion?: true;
  readonly limits?: QueryLimits;
  /** The length of a `like` pattern, in bytes. */
  readonly maxPatternLength?: number;
  /**
   * Whether `eval`, `conv` and `as` can bypass an item's conversion, so that values are compared as they are stored.
   */
  readonly hasEval?: true;
  /** Whether `every` is known to make a comparison hold only if each value meets it. */
  readonly hasEvery?: true;
  /** Whether each word is looked up in the file's dictionary first, so that an item can hide a keyword. */
  readonly itemsHideKeywords?: true;
  /** Whether `=` and `#` take `7` and `007` as equal, whatever the item's justification. */
  readonly comparesDigitsAsNumbers?: true;
  /** Whether `=` on a multivalued item compares text, so that `1.5` misses `1.50`. */
  readonly findsMultivaluesAsText?: true;
  /** Whether a `B` item converts an empty literal to false. */
  readonly convertsEmptyToFalse?: true;
  /** Whether the database turns the first comparisons into a list of ids or an index lookup, sometimes wrongly. */
  readonly optimisesFirstTerms?: true;
}

export const dialects: Readonly<Record<Dialect, DialectRules>> = {
  // A lower-case `select` makes UniData parse the sentence in its native flavour, even in a Pick-flavour account.
  unidata: { hasUpperCaseKeywords: false },
  universe: { hasUpperCaseKeywords: true },
  // Before 5.8.5, parentheses around a whole `OR` are an error on a file with an index.
  jbase: { hasUpperCaseKeywords: true, hasBareClause: true, skipsMlConversion: true },
  qm: {
    hasUpperCaseKeywords: false,
    // A literal of 5,000 bytes crashes the process, and time rises with the square of the comparisons.
    limits: /* @__PURE__ */ Object.freeze({
      maxSentenceLength: 200_000,
      maxWith: 3000,
      maxSort: 32,
      maxLiteralLength: 2000,
    }),
    maxPatternLength: 256,
    hasEval: true,
    hasEvery: true,
    itemsHideKeywords: true,
    comparesDigitsAsNumbers: true,
    findsMultivaluesAsText: true,
    convertsEmptyToFalse: true,
    optimisesFirstTerms: true,
  },
};

export function rulesOf(dialect: Dialect = 'unidata'): DialectRules {
  if (Object.hasOwn(dialects, dialect)) return dialects[dialect];
  return refuse("Option 'dialect' must be 'unidata', 'universe', 'jbase' or 'qm'.");
}

/** The key under which this package's own stores keep their {@link StoreTraits}. */
export const storeTraitsKey = /* @__PURE__ */ Symbol.for('mvschema.habits');

/** How a store and its server differ from others of the same dialect. */
export interface StoreTraits extends Pick<DialectRules, 'hasIsoDates'> {
  /** Whether the store's `select` makes use of a `SelectPlan`. */
  readonly takesPlans?: true;
  /** Whether the store can send this text in a sentence. In Latin-1 it can't send `û`, whose byte is a mark. */
  readonly canSend?: (text: string) => boolean;
  /** How often `increment` tries a locked record again, and the pause between tries. */
  readonly lockRetry?: { readonly times: number; readonly pauseMs: number };
}

export const storeTraitsOf = (store: object): StoreTraits =>
  (store as { [storeTraitsKey]?: StoreTraits })[storeTraitsKey] ?? {};
