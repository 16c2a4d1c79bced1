/** Under this key a function from `subroutine` has its {@link SubroutinePart}. It is shared, so that each build can read the other's functions. */
export const subroutinePartKey = /* @__PURE__ */ Symbol.for('mvschema.subroutinePart');

/** What `snapshot` and `diff` need of a function from `subroutine`. */
export interface SubroutinePart {
  /** The name of the BASIC subroutine. */
  readonly name: string;
  readonly arguments: readonly ArgumentPart[];
}

export interface ArgumentPart {
  readonly name: string;
  /** `in`, `out` or `inOut`. */
  readonly direction: string;
  /** The user's schema or, for a scalar, a schema whose one field is that scalar. */
  readonly schema: unknown;
}
