// The forms in which T24 keeps records, and that look like a directory file or like JSON but can't be read as one.

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { maxRecordSize } from '../../../base/record/limits.js';
import { groupBy } from '../../../base/values/collections.js';
import { listOf } from '../../audit/wording.js';

const jsonName = /^t24data\..+!.*\.json$/i;
const jsonWayOut =
  'fields by name and no positions. Select XMLRECORD from the database instead, and give those rows; see docs/t24.md.';

/** What a folder is, if it holds files such as `t24data.BOX!1.json`. */
export function t24JsonFolderForm(folder: string): string | undefined {
  const name = readdirSync(folder).find((entry) => jsonName.test(entry));
  return name && `a folder of T24's JSON files, such as ${name}, which have ${jsonWayOut}`;
}

/** What a file is, if it starts as one of those does. */
export function t24JsonForm(head: string): string | undefined {
  return /^\s*\{\s*"header"\s*:\s*\{[^{}]*"dsfApiType"/.test(head)
    ? `one of T24's JSON files, which have ${jsonWayOut}`
    : undefined;
}

/** A folder that DL.DEFINE or BUILD.CONTROL has saved. */
export interface T24Package {
  /** The name of the `DL.D_…` record, which lists the others. */
  readonly index: string;
  /** The records that are in the folder, such as `REC00001`, by application. */
  readonly applications: ReadonlyMap<string, readonly { readonly name: string }[]>;
}

const applicationsAttribute = 9;

/** The package that a folder is, if it is one. */
export function readT24Package(folder: string): T24Package | undefined {
  const names = readdirSync(folder);
  const index = names.find((name) => name.startsWith('DL.D_'));
  if (index === undefined) return undefined;
  const info = statSync(join(folder, index), { throwIfNoEntry: false });
  if (!info?.isFile() || info.size > maxRecordSize) return undefined;

  // A mark is one byte, or that of Latin-1 or of Unicode in UTF-8.
  const attributes = readFileSync(join(folder, index), 'latin1').split(/\r\n?|\n|\xfe|\xef\xa3\xbe/);
  const listed = attributes[applicationsAttribute - 1]?.split(/\xfd|\xc3\xbd|\xef\xa3\xbd/) ?? [];
  const records = names
    .filter((name) => /^REC\d{5}$/.test(name))
    .sort()
    .map((name) => ({ name, application: listed[Number(name.slice('REC'.length)) - 1] ?? '' }));
  if (records.length === 0) return undefined;
  return { index, applications: groupBy(records, ({ application }) => application || 'not listed') };
}

/** What a package is, if its records are not all of one application. */
export function mixedPackageForm({ index, applications }: T24Package): string | undefined {
  if (applications.size === 1) return undefined;
  const contents = Array.from(
    applications,
    ([application, records]) =>
      `${application} (${listOf(
        records.map(({ name }) => name),
        3,
      )})`,
  );
  return `a T24 package that mixes applications: ${listOf(contents)}. Copy the records of one application to a folder of their own, and give that. Attribute ${applicationsAttribute} of ${index} has the application of each record, in order.`;
}
