export type { QmStoreOptions } from './drivers/qm/options.js';
export { qmStore } from './drivers/qm/qm-store.js';
export type { QmStore } from './drivers/qm/store-type.js';
export { withConnection } from './drivers/qm/with-connection.js';
