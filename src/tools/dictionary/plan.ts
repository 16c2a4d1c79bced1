import { maxPosition } from '../../base/record/limits.js';
import type { Justification } from '../../definition/scalars/scalar.js';
import type { PairCounter } from '../audit/parallel.js';
import type { Depth } from '../audit/shapes.js';
import type { Lookup, StoredType } from './items/conversion.js';
import type { Note } from './notes.js';

/** How a dictionary item treats a query. */
export interface QueryTraits {
  /** `undefined` if the item doesn't say. */
  readonly justify: Justification | undefined;
  /** The codes through which it converts a literal. */
  readonly codes: readonly string[];
  /** Whether it has no code at all, not even a correlative. */
  readonly isPlain: boolean;
  /** Whether its codes show something other than the whole value. */
  readonly isPartial: boolean;
}

/** A dictionary item, or an equate, that a schema will mention. */
export interface Named {
  /** What it is named from, and called in notes. */
  readonly id: string;
  /** The dictionary item that queries use, if there is one. */
  readonly dictionary: string | undefined;
  /** Those of the item `dictionary`. */
  readonly query?: QueryTraits | undefined;
  readonly heading: string;
  readonly stored: StoredType;
  /** Whether it gives way where two would have one name. Programs depend on the names of the others. */
  readonly yieldsName?: boolean;
}

/** One attribute, once its synonyms have been collapsed; or one value of it. */
export interface Column extends Named {
  readonly attribute: number;
  readonly value?: number;
  readonly depth: Depth;
  readonly pointOverrides?: boolean;
  /** The name of the association that the dictionary puts it in, which holds only if `depth` is above 0. */
  readonly association?: string | undefined;
  /** The name of the association that a sample puts it in. */
  readonly joins?: string;
  /** The name of the association of subvalues that it is in, within its row. */
  readonly subrows?: string | undefined;
  /** Whether it has no conversion, but is right-justified. */
  readonly looksNumeric?: boolean;
  /** The files in which items look its value up. */
  readonly lookedUpIn?: readonly string[];
  readonly isForeignKey?: boolean;
  /** What T24 checks when a value is entered, which old records may break. */
  readonly inputChecks?: Rules;
  /** Those of them that the field gets. */
  readonly rules?: Rules | undefined;
}

export interface Rules {
  readonly required?: true;
  readonly enum?: readonly string[];
  readonly minLength?: number;
  readonly maxLength?: number;
}

/** An item that looks the record's own id up in a file, which may be the record's own file. */
export interface IdLookup extends Named {
  readonly lookup: Lookup;
}

/** What has been learnt of a file, before anything is named. */
export interface Plan {
  /** In attribute order. */
  readonly columns: readonly Column[];
  readonly virtuals: readonly Named[];
  /** The association of each attribute that the dictionary links to one, whether or not an item maps it. */
  readonly associations: ReadonlyMap<number, string>;
  readonly idLookups: readonly IdLookup[];
  /** That of `@ID`, where it is not the default. */
  readonly idJustify?: 'right' | undefined;
  readonly notes: readonly Note[];
  /** The plan again, without the phrases that a sample's counts of values contradict. */
  readonly against?: (sample: PairCounter) => Plan;
}

export const associationOf = ({ depth, association, joins }: Column): string | undefined =>
  depth === 0 ? undefined : (association ?? joins);

export const inRecordOrder = (a: Column, b: Column): number =>
  a.attribute - b.attribute || (a.value ?? 0) - (b.value ?? 0);

/** Whether an attribute number is that of a stored field. 0 is the id, and the database makes up 9998 and 9999. */
export const isStored = (attribute: number): boolean =>
  attribute > 0 && attribute <= maxPosition && attribute !== 9998 && attribute !== 9999;
