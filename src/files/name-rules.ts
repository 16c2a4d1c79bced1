import { sep } from 'node:path';
import { charsetOf } from '../base/record/charset.js';

// What the operating system makes of a name. A name here is a string of one character per byte.

export type Path = string | Buffer;

const longestName = 255;
const utf8 = charsetOf('utf-8');

/** Whether names are Unicode and, as a rule, compared without their case. */
export const foldsNames = (): boolean => process.platform === 'win32' || process.platform === 'darwin';

/** Whether this names one entry of a folder, and nothing outside it. */
export function isEntryName(name: string): boolean {
  if (name.length > longestName || /^\.{0,2}$|[^ -\xfb]|\//.test(name)) return false;
  if (process.platform === 'win32' && /[<>:"|?*\\]/.test(name)) return false;
  return !foldsNames() || utf8.decode(name) !== undefined;
}

/** Whether other programs would reach something else by this name: on Windows `A.` is `A`, and `NUL` is a device. */
export function isMisleading(name: string): boolean {
  return process.platform === 'win32' && /[. ]$|^(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\.|$)/i.test(name);
}

/** A string wherever it can be one, because on Windows only a string is taken literally, and may be long. */
export function pathOf(folder: string, parts: readonly string[]): Path {
  const rest = sep + parts.join(sep);
  const text = utf8.decode(rest);
  return text === undefined ? Buffer.concat([Buffer.from(folder), Buffer.from(rest, 'latin1')]) : folder + text;
}

/** The same text for all names that some file system takes for one: APFS ignores both case and Unicode normalisation. */
export function foldName(name: string): string {
  const text = utf8.decode(name)?.normalize('NFD').toUpperCase().toLowerCase().normalize();
  return (text === undefined ? name : (utf8.encode(text) ?? name)).toLowerCase();
}
