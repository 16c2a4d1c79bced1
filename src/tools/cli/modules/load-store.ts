import { messageOf } from '../../../base/issues/describe-value.js';
import { checkedMarkPattern } from '../../../base/record/delimiters.js';
import type { RecordStore } from '../../../odm/stores/record-store.js';
import { loadModule } from './load-schema.js';
import { CommandError } from '../terminal.js';

const propertyOfUnknown = (owner: unknown, name: string): unknown => Reflect.get(Object(owner), name);
const hasMethod = (owner: unknown, method: string): boolean => typeof propertyOfUnknown(owner, method) === 'function';

/**
 * Opens the store that the module at `path` exports, calls `use` with it, and closes it even if `use` throws. With no
 * `path`, `use` gets `undefined`.
 */
export async function withStore<TResult>(
  path: string | undefined,
  use: (store: RecordStore | undefined) => Promise<TResult>,
): Promise<TResult> {
  if (path === undefined) return use(undefined);
  const store = await openStore(path);
  const close = async (): Promise<unknown> =>
    hasMethod(store, 'close') && (await (store as { close(): unknown }).close());
  let result: TResult;
  try {
    checkStore(store, path);
    result = await use(store);
  } catch (error) {
    // A failure to close is ignored here, so that it does not hide the error that is being thrown.
    await close().catch(() => undefined);
    throw error;
  }
  await close().catch((error: unknown) => {
    throw new CommandError(`The store of ${path} could not be closed: ${messageOf(error)}`);
  });
  return result;
}

async function openStore(path: string): Promise<unknown> {
  const loaded = await loadModule(path);
  try {
    // The exports of a CommonJS module may arrive as they are, or as the default export.
    const exported = await (propertyOfUnknown(loaded, 'default') ?? loaded);
    return hasMethod(exported, 'read') ? exported : await (propertyOfUnknown(exported, 'default') ?? exported);
  } catch (error) {
    throw new CommandError(`The store of ${path} could not be opened: ${messageOf(error)}`);
  }
}

function checkStore(store: unknown, path: string): asserts store is RecordStore {
  if (!hasMethod(store, 'read'))
    throw new CommandError(`The default export of ${path} must be a RecordStore, or a promise of one.`);
  if (!hasMethod(store, 'scan') && !hasMethod(store, 'select'))
    throw new CommandError(`The store of ${path} has neither scan nor select, so it can't list a file.`);
  try {
    checkedMarkPattern((store as RecordStore).delimiters);
  } catch (error) {
    throw new CommandError(`The store of ${path} has bad delimiters. ${messageOf(error)}`);
  }
}
