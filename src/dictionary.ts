export type { ImportedSchema } from './tools/dictionary/build-definition.js';
export {
  importDictionary,
  importEquates,
  importListing,
  importStandardSelection,
  importT24Fields,
  type ImportEquatesOptions,
  type ImportOptions,
} from './tools/dictionary/import.js';
export type { DictionaryItem } from './tools/dictionary/items/items.js';
export { printSchema } from './tools/dictionary/print-schema.js';
