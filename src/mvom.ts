export type { MvomConnection } from './drivers/mvom/call.js';
export { mvomStore } from './drivers/mvom/mvom-store.js';
