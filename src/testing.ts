export type { SchemaChange } from './tools/diff/change.js';
export { diffSchemas } from './tools/diff/diff-schemas.js';
export type { Assert } from './tools/testing/assert.js';
export { checkStore } from './tools/testing/check-store.js';
export type { CheckStoreOptions } from './tools/testing/store-check.js';
