// Recognises T24's packages and T24's own JSON files. They look like a directory file and like a JSON export, but can't
// be read as those are. Each `describeIf…` function returns the rest of an error message that starts "<input> is".

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { maxRecordSize } from '../../../base/record/limits.js';
import { groupBy } from '../../../base/values/collections.js';
import { joinAndTruncate } from '../../audit/wording.js';

const jsonName = /^t24data\..+!.*\.json$/i;
const jsonAdvice =
  'fields by name and no positions. Select XMLRECORD from the database instead, and give those rows; see docs/t24.md.';

/** Describes a folder that holds T24's JSON files, such as `t24data.BOX!1.json`. Returns `undefined` for any other. */
export function describeIfT24JsonFolder(folder: string): string | undefined {
  const name = readdirSync(folder).find((entry) => jsonName.test(entry));
  return name && `a folder of T24's JSON files, such as ${name}, which have ${jsonAdvice}`;
}

/** Describes a file whose first text, `head`, is that of one of T24's JSON files. Returns `undefined` for any other. */
export function describeIfT24Json(head: string): string | undefined {
  return /^\s*\{\s*"header"\s*:\s*\{[^{}]*"dsfApiType"/.test(head)
    ? `one of T24's JSON files, which have ${jsonAdvice}`
    : undefined;
}

/** A folder of records that T24's DL.DEFINE or BUILD.CONTROL has saved, to carry them to another system. */
interface T24Package {
  /** The name of the `DL.D_…` record, which lists the others. */
  readonly index: string;
  /** The records that are in the folder, such as `REC00001`, by application. */
  readonly applications: ReadonlyMap<string, readonly { readonly name: string }[]>;
}

/** The attribute of the `DL.D_…` record that names each record's application: value 1 for `REC00001`, and so on. */
const applicationsAttribute = 9;

/** Reads the list of a T24 package's records. Returns `undefined` if the folder is not a package. */
export function readT24PackageIndex(folder: string): T24Package | undefined {
  const names = readdirSync(folder);
  const index = names.find((name) => name.startsWith('DL.D_'));
  if (index === undefined) return undefined;
  const info = statSync(join(folder, index), { throwIfNoEntry: false });
  if (!info?.isFile() || info.size > maxRecordSize) return undefined;

  // The file is read as bytes. A value mark may be the byte FD, or `ý` or U+F8FD in UTF-8. An attribute ends with a
  // line end, the byte FE, or U+F8FE in UTF-8.
  const attributes = readFileSync(join(folder, index), 'latin1').split(/\r\n?|\n|\xfe|\xef\xa3\xbe/);
  const listed = attributes[applicationsAttribute - 1]?.split(/\xfd|\xc3\xbd|\xef\xa3\xbd/) ?? [];
  const records = names
    .filter((name) => /^REC\d{5}$/.test(name))
    .sort()
    .map((name) => ({ name, application: listed[Number(name.slice('REC'.length)) - 1] ?? '' }));
  if (records.length === 0) return undefined;
  return { index, applications: groupBy(records, ({ application }) => application || 'not listed') };
}

/** Describes a package whose records belong to several applications. Returns `undefined` if there is only one. */
export function describeIfMixedPackage({ index, applications }: T24Package): string | undefined {
  if (applications.size === 1) return undefined;
  const contents = Array.from(applications, ([application, records]) => {
    const names = records.map(({ name }) => name);
    return `${application} (${joinAndTruncate(names, 3)})`;
  });
  return `a T24 package that mixes applications: ${joinAndTruncate(contents)}. Copy the records of one application to a folder of their own, and give that. Attribute ${applicationsAttribute} of ${index} has the application of each record, in order.`;
}
