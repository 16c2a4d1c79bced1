// Generic code over the newer methods emits its declarations too.
import { Document, type ModelConstructor, type ModelReading, type Schema } from 'mvschema';

export function repository<TSchema extends Schema, TReading extends ModelReading>(
  model: ModelConstructor<TSchema, TReading>,
) {
  return {
    update: model.updateById.bind(model),
    increment: model.increment.bind(model),
    locked: model.checkForRecordLockById.bind(model),
    get: (id: string) => model.findById(id),
    plain: async (id: string) => (await model.findById(id))?.toObject(),
  };
}

export const derive = <TSchema extends Schema>(schema: TSchema) => ({
  patch: schema.partial(),
  strict: schema.partial({ strict: true }),
  ruled: schema.refine(() => []),
});

export class Entity<TSchema extends Schema> extends Document<TSchema> {
  plain() {
    return this.toObject();
  }
}
