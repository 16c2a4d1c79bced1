/**
 * The key under which a function from `subroutine` holds its {@link SubroutineSignature}. With `Symbol.for`, the ES
 * module build and the CommonJS build of this package can read each other's functions.
 */
export const subroutineSignatureKey = /* @__PURE__ */ Symbol.for('mvschema.subroutinePart');

/** The name and the arguments of a function from `subroutine`, for `snapshot` and `diff` to read. */
export interface SubroutineSignature {
  /** The name of the BASIC subroutine. */
  readonly name: string;
  readonly arguments: readonly ArgumentSignature[];
}

export interface ArgumentSignature {
  readonly name: string;
  /** `in`, `out` or `inOut`. */
  readonly direction: string;
  /** The user's schema or, for a scalar, a schema whose one field is that scalar. */
  readonly schema: unknown;
}
