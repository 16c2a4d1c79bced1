// A small ODM on the public API alone: a store over its own connection, and repositories with a retrying update.
import {
  RecordVersionError,
  Schema,
  compileModel,
  latin1Delimiters,
  type DocumentData,
  type Filter,
  type ModelCompositeValue,
  type RecordStore,
  type SchemaDefinition,
  type StoredRecord,
} from 'mvschema';

/** What a database driver offers. `swap` stands for READU, a comparison and WRITE or DELETE in one server call. */
export interface Connection {
  get(file: string, id: string): Promise<string | undefined>;
  ids(file: string): Promise<string[]>;
  swap(file: string, id: string, expected: string | undefined, record: string | undefined): Promise<boolean>;
}

/** The simplest version of a record is the record. A real store would send a hash of it. */
const toStored = (_id: string, record: string): StoredRecord => ({ _id, __v: record, record });

export function connectionStore(connection: Connection): RecordStore {
  async function readOne(file: string, id: string): Promise<StoredRecord | null> {
    const record = await connection.get(file, id);
    return record === undefined ? null : toStored(id, record);
  }

  return {
    delimiters: latin1Delimiters,
    read: (file, ids) => Promise.all(ids.map((id) => readOne(file, id))),
    async write(file, id, record, expectedVersion) {
      if (await connection.swap(file, id, expectedVersion ?? undefined, record)) return toStored(id, record);
      throw new RecordVersionError({ filename: file, recordId: id });
    },
    async delete(file, id) {
      for (;;) {
        const stored = await readOne(file, id);
        if (stored === null || (await connection.swap(file, id, stored.record, undefined))) return stored;
      }
    },
    async *scan(file) {
      for (const id of await connection.ids(file)) {
        const stored = await readOne(file, id);
        if (stored !== null) yield stored;
      }
    },
  };
}

export interface Repository<TSchema extends Schema> {
  create(id: string, data: DocumentData<TSchema>): Promise<ModelCompositeValue<TSchema>>;
  where(filter: Filter<TSchema>): Promise<ModelCompositeValue<TSchema>[]>;
  /** Applies a change to the latest version, and tries again if another writer gets there first. */
  update(id: string, change: (record: ModelCompositeValue<TSchema>) => void): Promise<ModelCompositeValue<TSchema>>;
}

export function defineRepository<const TDefinition extends SchemaDefinition>(
  connection: Connection,
  file: string,
  definition: TDefinition,
): Repository<Schema<TDefinition>> {
  const Model = compileModel<Schema<TDefinition>>(connectionStore(connection), new Schema(definition), file);
  return {
    create: (_id, data) => new Model({ _id, data }).save(),
    where: (filter) => Model.find(filter),
    async update(id, change) {
      for (let attempt = 1; ; attempt++) {
        const record = await Model.findById(id);
        if (record === null) throw new Error(`${file} has no record ${id}.`);
        change(record);
        try {
          return await record.save();
        } catch (error) {
          if (!(error instanceof RecordVersionError) || attempt === 10) throw error;
        }
      }
    },
  };
}
