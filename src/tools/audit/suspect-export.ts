import { findDamage, type Damage } from './damaged-text.js';
import { isValueOfType, type AttributeTypes } from './mapping.js';
import type { MarkedItem } from './marked-item.js';
import { createShiftFinder } from './shifts.js';
import { countRecordAsEvidence, describeEvidence, noEvidence, type Evidence } from './wording.js';

/** A sign that the records are not what the database holds. */
interface Suspicion {
  readonly message: string;
  readonly attribute?: number;
  /** Whether marks are damaged, so that cells are not at their true positions. If not, only letters are damaged. */
  readonly movesCells: boolean;
}

interface ExportWatch {
  /**
   * Takes a record, and returns whether its cells may be out of place. Pass `false` for `mayMisfit` if every cell is
   * known to be of its declared type, which skips the checks that look for cells that are not.
   */
  add(item: MarkedItem, mayMisfit: boolean): boolean;
  suspicions(): Suspicion[];
}

const exportAgain = 'Export again with MVSCHEMA.EXPORT, or copy the files as binary.';

const messages: Record<Damage | 'standIns', (where: string) => string> = {
  replacedMarks: (where) => `U+FFFD stands where marks or letters were lost, in ${where}. ${exportAgain}`,
  marksAsText: (where) => `Marks seem to have been saved as UTF-8 text, in ${where}. ${exportAgain}`,
  marksInCells: (where) =>
    `Cells seem to hold marks still, in ${where}. Split them into values and subvalues too, or give each record as one string.`,
  standIns: (where) => `Value marks seem to have been replaced by another character, in ${where}. ${exportAgain}`,
  singleBytes: (where) =>
    `UTF-8 seems to have been read as single bytes, in ${where}. Try --encoding utf-8. A store takes it as an option.`,
};

/** Returns warnings if the marks in a dictionary's items seem to have been saved as text, or left inside cells. */
export function damagedDictionaryWarnings(items: readonly MarkedItem[]): string[] {
  const found = { marksAsText: noEvidence(), marksInCells: noEvidence() };
  for (const item of items) {
    // Look at the first 8 attributes only: a compiled I-type has binary data further on.
    const damage = findDamage({ ...item, record: item.record.split(item.delimiters.am, 8).join(item.delimiters.am) });
    if (damage === 'marksAsText' || damage === 'marksInCells') countRecordAsEvidence(found[damage], item._id);
  }
  return (['marksAsText', 'marksInCells'] as const)
    .filter((damage) => found[damage].records > 0)
    .map((damage) => `The dictionary's export is suspect. ${messages[damage](describeEvidence(found[damage]))}`);
}

// The characters that a value mark turns into when it is converted to ASCII, or shown on a terminal or in the DOS code
// page.
const standIn = /[?\]\\²ⁿ]/;

/** Watches records for signs of a broken export. It keeps counts only. */
export function createSuspectExportDetector(layout: AttributeTypes): ExportWatch {
  const found = new Map<keyof typeof messages, Evidence>();
  const shifts = createShiftFinder(layout);
  let records = 0;
  let hasAttributeMark = false;
  let hasValueMark = false;

  /**
   * Whether an attribute holds several dates or numbers with another character for the value mark, as in `19001]19002`.
   */
  function hasStandIns({ record, delimiters }: MarkedItem): boolean {
    if (hasValueMark || !standIn.test(record)) return false;
    return record.split(delimiters.am).some((text, index) => {
      const scalar = layout.types.get(index + 1);
      const cells = scalar ? text.split(standIn).filter(Boolean) : [];
      return scalar !== undefined && cells.length > 1 && cells.every((cell) => isValueOfType(scalar, cell));
    });
  }

  return {
    add(item, mayMisfit) {
      const { _id, record, delimiters } = item;
      records++;
      hasAttributeMark ||= record.includes(delimiters.am);
      hasValueMark ||= record.includes(delimiters.vm) || record.includes(delimiters.svm);
      const damage = findDamage(item) ?? (mayMisfit && hasStandIns(item) ? 'standIns' : undefined);
      if (damage !== undefined) {
        const evidence = found.get(damage) ?? noEvidence();
        countRecordAsEvidence(evidence, _id);
        found.set(damage, evidence);
      }
      return (damage !== undefined && damage !== 'singleBytes') || shifts.add(item, mayMisfit);
    },

    suspicions() {
      if (hasValueMark) found.delete('standIns');
      const suspicions = Array.from(found, ([damage, evidence]): Suspicion => ({
        message: messages[damage](describeEvidence(evidence)),
        // If value marks survived and under a tenth of the records have U+FFFD, it replaced letters and not marks.
        movesCells:
          damage !== 'singleBytes' && !(damage === 'replacedMarks' && hasValueMark && evidence.records * 10 < records),
      }));
      const shift = shifts.verdict();
      if (shift !== undefined) {
        suspicions.push({
          message: `Attributes seem to be shifted at or before attribute ${shift.attribute}, in ${describeEvidence(shift)}, as when a directory file takes a line feed in a value for an attribute mark. Export again with MVSCHEMA.EXPORT.`,
          attribute: shift.attribute,
          movesCells: true,
        });
      }
      const isExplained = suspicions.some(({ movesCells }) => movesCells);
      if (records > 0 && layout.types.size > 1 && !hasAttributeMark && !hasValueMark && !isExplained) {
        suspicions.push({
          message: `No record has a mark, although the schema maps ${layout.types.size} attributes, so they may have been replaced or dropped. ${exportAgain}`,
          movesCells: true,
        });
      }
      return suspicions;
    },
  };
}
