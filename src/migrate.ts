export { migrateRecord, type MigrateResult } from './tools/migrate/migrate-record.js';
