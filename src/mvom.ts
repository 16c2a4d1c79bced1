export type { MvomConnection } from './drivers/mvom/connection.js';
export { mvomStore } from './drivers/mvom/mvom-store.js';
