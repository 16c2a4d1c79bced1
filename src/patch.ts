export { applyPatch } from './odm/patch/apply-patch.js';
export type { JsonPatch } from './odm/patch/json-patch-type.js';
export { jsonPatch, type JsonPatchSchema } from './odm/patch/json-patch.js';
