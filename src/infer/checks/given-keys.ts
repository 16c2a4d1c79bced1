import type { SureKeys } from '../workarounds/parameters.js';

/**
 * The keys that an object literal is sure to have, which callers check for misspelt options. A class or an interface
 * gives `never`, since a value of such a type may rightly have other members.
 */
export type GivenKeys<TObject> = TObject extends Record<string, unknown> ? SureKeys<TObject> : never;
