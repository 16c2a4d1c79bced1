export { migrateRecord, type MigrateResult } from './tools/migrate/migrate-record.js';
export type { Converters } from './tools/migrate/converters.js';
