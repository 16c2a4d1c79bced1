import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import type { QmStore } from './store-type.js';

type Lend = <TResult>(use: (held: QmStore) => TResult | PromiseLike<TResult>) => Promise<TResult>;

/**
 * The key of a store's {@link Lend} function. It comes from `Symbol.for`, so that `withConnection` in the ESM build
 * works on a store from the CommonJS build, and the other way round.
 */
const lendKey = /* @__PURE__ */ Symbol.for('mvschema.qm.lend');

/**
 * Adds `lend` to a store, for `withConnection`. The property is not enumerable, so a copy such as `{ ...store, write }`
 * lacks it and is refused. Otherwise `withConnection` would silently bypass the copy's own `write`.
 */
export const addWithConnectionSupport = (store: QmStore, lend: Lend): QmStore =>
  Object.defineProperty(store, lendKey, { value: lend });

/**
 * Gives `use` a store that has one connection to itself until `use` ends, for calls that share named `COMMON`. If that
 * connection is lost, later calls on it fail, and don't reconnect. Inside `use`, call only the store that it is given.
 *
 * @example
 * ```js
 * import { withConnection } from 'mvschema/qm';
 *
 * const [price] = await withConnection(store, async (held) => {
 *   await held.call('SET.COMPANY', ['ACME']);
 *   return held.call('PRICE.OF', ['', 'DESK']);
 * });
 * ```
 */
export async function withConnection<TResult>(
  store: QmStore,
  use: (held: QmStore) => TResult | PromiseLike<TResult>,
): Promise<TResult> {
  const lend: unknown = Reflect.get(Object(store), lendKey);
  if (typeof lend !== 'function')
    refuse('withConnection takes the very store that qmStore gave, and not a copy or another kind of store.');
  if (typeof use !== 'function')
    refuse(`withConnection takes a function that uses the held store (found ${describeKind(use)}).`);
  return (lend as Lend)(use);
}
