import type { SureKeys } from '../workarounds/parameters.js';

/** The keys that an object literal is sure to have. A class or an interface gives none, since it may have other members. */
export type GivenKeys<TObject> = TObject extends Record<string, unknown> ? SureKeys<TObject> : never;
