import { checkLimits, maxPosition } from '../../base/record/limits.js';
import { createDuplicateIdDetector } from './duplicate-ids.js';
import type { MappedArray, Mapping } from './mapping.js';
import type { MarkedItem } from './marked-item.js';
import { findOptionalColumn } from './optional-columns.js';
import { describeMatchingCounts, runsParallel } from './parallel.js';
import { createAttributeShapeTally, type Shapes } from './shapes.js';
import { createSuspectExportDetector } from './suspect-export.js';
import { describeEvidence, noEvidence, countRecordAsEvidence, type Evidence } from './wording.js';

/**
 * A finding about the records as a whole, which matters even if no record has an issue, such as an unmapped attribute.
 */
export interface Warning {
  readonly code: 'unmapped_attribute' | 'parallel_attribute' | 'suspect_export' | 'duplicate_id' | 'no_records';
  readonly message: string;
  readonly attribute?: number;
  readonly field?: string;
}

export interface Audit {
  add(item: MarkedItem, hasIssues: boolean): void;
  warnings(): Warning[];
}

/**
 * Makes an audit, which compares records with what a schema maps. It keeps only counts and a bounded set of ids, so it
 * can take any number of records.
 */
export function createAudit(mapping: Mapping): Audit {
  const shapes = createAttributeShapeTally();
  const watch = createSuspectExportDetector(mapping);
  const hasSeenId = createDuplicateIdDetector();
  const duplicates = noEvidence();
  let isEmpty = true;
  return {
    add(item, hasIssues) {
      isEmpty = false;
      if (hasSeenId(item._id)) countRecordAsEvidence(duplicates, item._id);
      if (hasIssues && checkLimits(item.record, item.delimiters) !== undefined) return;
      shapes.add(item);
      watch.add(item, hasIssues);
    },
    warnings() {
      if (isEmpty) return [{ code: 'no_records', message: 'The input has no records, so nothing was checked.' }];
      return [
        ...watch.suspicions().map(({ message, attribute }): Warning => ({
          code: 'suspect_export',
          message,
          ...(attribute && { attribute }),
        })),
        ...(duplicates.records > 0 ? [duplicateWarning(duplicates)] : []),
        ...parallelAttributeWarnings(mapping, shapes, 'values'),
        ...parallelAttributeWarnings(mapping, shapes, 'subvalues'),
        ...unmappedAttributeWarnings(mapping, shapes),
      ];
    },
  };
}

const duplicateWarning = (duplicates: Evidence): Warning => ({
  code: 'duplicate_id',
  message: `The id of an earlier record comes again in ${describeEvidence(duplicates)}. A file has one record for each id, so this may be several exports, or a feed of changes.`,
});

/** Warns of each attribute that holds data but that no field maps. */
function unmappedAttributeWarnings({ types }: Mapping, shapes: Shapes): Warning[] {
  return shapes
    .filled()
    .filter(({ attribute }) => !types.has(attribute))
    .map(({ attribute, data }) => ({
      code: 'unmapped_attribute',
      message: `Attribute ${attribute}${attribute > maxPosition ? ' or a later one' : ''} holds data in ${describeEvidence(data)}, but no field maps it, so decode leaves it out.`,
      attribute,
    }));
}

/**
 * Warns of each attribute that runs parallel to an array of the schema (it has as many values or subvalues in nearly
 * every record) but is not a column of that array.
 */
function parallelAttributeWarnings(
  { types, fields, arrays: all }: Mapping,
  shapes: Shapes,
  parts: MappedArray['parts'],
): Warning[] {
  const arrays = new Map<number, MappedArray[]>();
  for (const array of all.filter((candidate) => candidate.parts === parts))
    for (const attribute of array.attributes) arrays.set(attribute, [...(arrays.get(attribute) ?? []), array]);
  const columnCount = (attribute: number): number => arrays.get(attribute)?.[0]?.attributes.size ?? 0;

  const warnings = new Map<number, Warning>();
  function warn(attribute: number, column: number, evidence: string): void {
    const [array] = arrays.get(column) ?? [];
    if (array === undefined || arrays.get(column)?.some(({ attributes }) => attributes.has(attribute))) return;
    const field = fields.get(attribute);
    if (warnings.has(attribute) || (!types.has(attribute) && shapes.of(attribute)?.data.records === 0)) return;
    warnings.set(attribute, {
      code: 'parallel_attribute',
      message: `Attribute ${attribute}${field === undefined ? '' : ` ('${field}')`} runs parallel to '${array.name}', with ${evidence}. Make it a column of that array, or removing a row will misalign it.`,
      attribute,
      field: array.name,
    });
  }

  for (const pair of shapes[parts].likelyPairs().filter(runsParallel)) {
    // The attribute whose array has more columns is taken for the true column, and the other for the one left out.
    const [first, second] = pair.attributes;
    const [column, attribute] = columnCount(first) >= columnCount(second) ? [first, second] : [second, first];
    // If both attributes are in arrays of several columns, the schema keeps them apart on purpose, so don't warn.
    if (arrays.get(attribute)?.some(({ attributes }) => attributes.size > 1) !== true)
      warn(attribute, column, describeMatchingCounts(pair, parts));
  }
  // Then look for optional columns, which line up with an array only in the records where they are filled.
  const columns = [...arrays.keys()].sort((a, b) => columnCount(b) - columnCount(a));
  for (const { attribute, mostValues } of parts === 'values' ? shapes.filled() : []) {
    const group = [attribute, ...(arrays.get(attribute) ?? []).flatMap(({ attributes }) => [...attributes])];
    const match = mostValues > 1 ? findOptionalColumn(group, columns, shapes) : undefined;
    if (match?.attribute === attribute) warn(attribute, match.column, match.evidence);
  }
  return [...warnings].sort(([a], [b]) => a - b).map(([, warning]) => warning);
}
