import { refuse } from '../issues/errors.js';

/** The four characters that stand for the marks in a record string. */
export interface Delimiters {
  /** Record mark. */
  readonly rm: string;
  /** Attribute (field) mark. */
  readonly am: string;
  /** Value mark. */
  readonly vm: string;
  /** Subvalue mark. */
  readonly svm: string;
}

/** The default marks, U+00FF to U+00FC. Text that is stored with them can't hold ÿ, þ, ý or ü. */
export const latin1Delimiters: Delimiters = /* @__PURE__ */ Object.freeze({
  rm: '\xff',
  am: '\xfe',
  vm: '\xfd',
  svm: '\xfc',
});

/** The marks as UniVerse NLS maps them, U+F8FF to U+F8FC, which leave every letter free for text. */
export const unicodeDelimiters: Delimiters = /* @__PURE__ */ Object.freeze({
  rm: '\uf8ff',
  am: '\uf8fe',
  vm: '\uf8fd',
  svm: '\uf8fc',
});

/**
 * Returns a pattern that finds any of the four marks. Throws unless the marks are four different characters, none of
 * which could be part of a stored number or date.
 */
export function checkedMarkPattern(delimiters: Delimiters | null): RegExp {
  const marks = [delimiters?.rm, delimiters?.am, delimiters?.vm, delimiters?.svm];
  const usable = marks.filter(
    (mark): mark is string => typeof mark === 'string' && /^[^\w .+\-\ud800-\udfff]$/.test(mark),
  );
  if (new Set(usable).size !== 4) {
    refuse(
      "Option 'delimiters' needs rm, am, vm and svm: four different single characters, none a digit, ASCII letter, space, sign or point.",
    );
  }
  const escaped = usable.map((mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return new RegExp(`[${escaped.join('')}]`);
}
