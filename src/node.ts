export { directoryStore, type DirectoryStoreOptions } from './drivers/node/directory-store.js';
