export type { QmStoreOptions } from './drivers/qm/options.js';
export { qmStore, type QmStore } from './drivers/qm/qm-store.js';
