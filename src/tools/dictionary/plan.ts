// A plan is the middle step of every import. A dictionary, an include or a T24 layout is read into a plan. A sample of
// real records corrects the plan, and `buildDefinition` turns it into a schema definition.

import { maxPosition } from '../../base/record/limits.js';
import type { Justification } from '../../definition/scalars/scalar.js';
import type { PairCounter } from '../audit/parallel.js';
import type { Depth } from '../audit/shapes.js';
import type { Lookup, StoredType } from './items/conversion.js';
import type { Note } from './notes.js';

/** The properties of a dictionary item that affect a query which filters or sorts by that item. */
interface QueryTraits {
  /** `undefined` if the item doesn't say. */
  readonly justify: Justification | undefined;
  /** The conversion codes that the database applies to a literal in a query, such as `MD2`. */
  readonly codes: readonly string[];
  /** Whether the item has no conversion code and no correlative. */
  readonly isPlain: boolean;
  /** Whether the item's codes show something other than the whole value, as `DY4` shows only a date's year. */
  readonly isPartial: boolean;
}

/** A dictionary item, or an equate, that a schema will mention. */
export interface PlannedItem {
  /** The text from which the field's name is made, usually the item's id. Notes call the field by this text too. */
  readonly id: string;
  /** The dictionary item that queries use, if there is one. */
  readonly dictionary: string | undefined;
  /** How the item that `dictionary` names behaves in a query. */
  readonly query?: QueryTraits | undefined;
  readonly heading: string;
  readonly stored: StoredType;
  /**
   * Whether this item gets its field name last, so that in a clash it takes the suffix, as in `price2`. The other
   * items keep the names that users' programs depend on.
   */
  readonly yieldsName?: boolean;
}

/**
 * A stored field of the future schema. It maps one attribute, however many items name that attribute, or one value of
 * an attribute.
 */
export interface PlannedColumn extends PlannedItem {
  readonly attribute: number;
  /** The position within the attribute, if the column maps only one value: the 2 of the path `5.2`. */
  readonly value?: number;
  readonly depth: Depth;
  /** Whether a decimal point in the stored value overrides the scale, as the `P` of `MD2P` says. */
  readonly pointOverrides?: boolean;
  /** The name of the association that the dictionary puts the column in. It is ignored if `depth` is 0. */
  readonly association?: string | undefined;
  /** The name of the association that the column joins because a sample shows them to run parallel. */
  readonly joins?: string;
  /** The name of the inner association, whose rows are subvalues, that the column is in within each row. */
  readonly subrows?: string | undefined;
  /** Whether the column's item has no conversion but is right-justified, which suggests a number. */
  readonly looksNumeric?: boolean;
  /** The files in which dictionary items look up the column's value as an id. */
  readonly lookedUpIn?: readonly string[];
  readonly isForeignKey?: boolean;
  /** What T24 checks when a value is entered, which old records may break. */
  readonly inputChecks?: InputRules;
  /** The `inputChecks` that become validation rules of the field. They do so only with the `guess` option. */
  readonly rules?: InputRules | undefined;
}

export interface InputRules {
  readonly required?: true;
  readonly enum?: readonly string[];
  readonly minLength?: number;
  readonly maxLength?: number;
}

/** An item that looks the record's own id up in a file, which may be the record's own file. */
export interface IdLookup extends PlannedItem {
  readonly lookup: Lookup;
}

/** What has been learnt of a file, before anything is named. */
export interface Plan {
  /** In attribute order. */
  readonly columns: readonly PlannedColumn[];
  readonly virtuals: readonly PlannedItem[];
  /** The association of each attribute that the dictionary links to one, whether or not an item maps it. */
  readonly associations: ReadonlyMap<number, string>;
  readonly idLookups: readonly IdLookup[];
  /** The justification of the `@ID` item, if it is not the default, which is left. */
  readonly idJustify?: 'right' | undefined;
  readonly notes: readonly Note[];
  /**
   * Makes the plan again with the help of a sample. A phrase is then not taken as an association if the sample shows
   * that its attributes have different numbers of values.
   */
  readonly replanWithSample?: (sample: PairCounter) => Plan;
}

/**
 * Returns the name of a column's association, from the dictionary or else from the sample. A single-valued column has
 * none.
 */
export const associationOf = ({ depth, association, joins }: PlannedColumn): string | undefined =>
  depth === 0 ? undefined : (association ?? joins);

export const inRecordOrder = (a: PlannedColumn, b: PlannedColumn): number =>
  a.attribute - b.attribute || (a.value ?? 0) - (b.value ?? 0);

/** Whether an attribute number is that of a stored field. 0 is the id, and the database makes up 9998 and 9999. */
export const isStoredAttribute = (attribute: number): boolean =>
  attribute > 0 && attribute <= maxPosition && attribute !== 9998 && attribute !== 9999;
