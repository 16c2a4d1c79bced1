export { Schema } from './runtime/schema/schema.js';
export { withRowIds } from './runtime/schema/with-row-ids.js';
export { compoundId, type CompoundId } from './runtime/schema/compound-id.js';
export { toISOCalendarDate, toISOCalendarDateTime, toISOTime } from './runtime/schema/to-iso.js';
export type { IdPartsDefinition } from './infer/derived/id-parts.js';
export type { PatchSchema } from './runtime/schema/patch-schema.js';
export type { FieldDescription } from './runtime/schema/field-description.js';
export type {
  BaseOptions,
  DecodeOptions,
  DecodeResult,
  IdOptions,
  ValidateOptions,
  ValidateResult,
} from './runtime/schema/method-options.js';

export type { SchemaDefinition, SchemaSource, SchemaTypeDefinition } from './definition/schema-definition.js';
export type {
  DecryptFn,
  DictionariesOption,
  EncryptFn,
  SchemaConstructorOptions,
} from './definition/schema-options.js';
export type { SchemaTypeDefinitionBoolean } from './definition/scalars/boolean.js';
export type {
  SchemaCompoundForeignKeyDefinition,
  SchemaForeignKeyDefinition,
} from './definition/scalars/foreign-key.js';
export {
  isISOCalendarDate,
  type ISOCalendarDate,
  type SchemaTypeDefinitionISOCalendarDate,
} from './definition/scalars/iso-calendar-date.js';
export {
  isISOCalendarDateTime,
  type ISOCalendarDateTime,
  type SchemaTypeDefinitionISOCalendarDateTime,
} from './definition/scalars/iso-calendar-date-time.js';
export { isISOTime, type ISOTime, type SchemaTypeDefinitionISOTime } from './definition/scalars/iso-time.js';
export type { SchemaTypeDefinitionNumber } from './definition/scalars/number.js';
export type { StandardRule } from './definition/scalars/scalar.js';
export type { SchemaTypeDefinitionString } from './definition/scalars/string.js';

export type { DocumentData } from './infer/derived/document-data.js';
export type { DocumentPatch } from './infer/derived/document-patch.js';
export type { Changes, EncodeData, GivenData, GivenPatch } from './infer/workarounds/encode-data.js';
export type { FieldDefinitions } from './infer/derived/field-definitions.js';
export type { FlattenDocument } from './infer/derived/flatten-document.js';
export type { InferDocumentObject } from './infer/infer-document-object.js';
export type { InferModelObject } from './infer/infer-model-object.js';
export type { InferRequiredType } from './infer/infer-required-type.js';
export type { FieldPath, InferSchemaPaths } from './infer/infer-schema-paths.js';
export type { InferSchemaType } from './infer/infer-schema-type.js';
export type { InferStringType } from './infer/infer-string-type.js';
export type { NumberPaths } from './infer/derived/number-paths.js';
export type { CheckedDefinition, DefinitionOrMistakes } from './infer/checks/checked-definition.js';
export type { Mistake } from './infer/checks/mistake.js';
export type { InferUnvalidatedObject } from './infer/infer-unvalidated-object.js';
export type { StrictPatch } from './infer/derived/strict-patch.js';

export type { Encoding, EncodingName } from './base/record/charset.js';
export { latin1Delimiters, unicodeDelimiters, type Delimiters } from './base/record/delimiters.js';
export type { MvRecord } from './base/record/mv-record.js';

export {
  DataValidationError,
  ForeignKeyValidationError,
  InvalidParameterError,
  TransformDataError,
} from './base/issues/errors.js';
export {
  QueryLimitError,
  RecordLockedError,
  RecordNotFoundError,
  RecordVersionError,
  StoreError,
} from './base/issues/store-errors.js';
export type { Issue, IssueCategory, IssueCode } from './base/issues/issue.js';
export type { RuleIssue } from './runtime/validation/check-refinements.js';
export type { ForeignKeyLookup, ForeignKeyRequirement } from './runtime/validation/foreign-keys.js';

export { Document, type DocumentCompositeValue } from './odm/document/document.js';
export type { DocumentConstructorOptions, DocumentWriteOptions } from './odm/document/document-types.js';
export { compileModel } from './odm/model/compile-model.js';
export type {
  FindOptions,
  FoundModel,
  ModelConstructor,
  ModelConstructorOptions,
} from './odm/model/model-constructor.js';
export type {
  Model,
  ModelCompositeValue,
  ModelReading,
  ModelWith,
  NewFields,
  StoredFields,
} from './odm/model/model.js';
export type { BeforeWrite } from './odm/model/saving/before-write.js';
export { edit } from './odm/model/updating/edit.js';
export { editAll } from './odm/model/updating/edit-all.js';
export { count, iterate } from './odm/model/reading/iterate.js';
export { saveAll } from './odm/model/saving/save-all.js';
export { buildQuery } from './odm/query/build-query.js';
export type { CheckedFilter, GivenSort } from './odm/query/checked-filter.js';
export type { Dialect, QueryLimits } from './odm/query/dialect.js';
export type { Filter, SchemaFilter, SchemaFilterKeys, SortCriteria } from './odm/query/filter.js';
export { memoryStore } from './odm/stores/memory-store.js';
export type {
  RecordStore,
  RecordWrite,
  ScanningStore,
  SelectRequest,
  SelectResult,
  StoredRecord,
  StoreOptions,
  StoreWriteOptions,
} from './odm/stores/record-store.js';
export { subroutine } from './odm/subroutines/subroutine.js';
export type { CheckedArguments } from './odm/subroutines/checked-arguments.js';
export type { Subroutine, SubroutineArgument, SubroutineHost } from './odm/subroutines/subroutine-types.js';
