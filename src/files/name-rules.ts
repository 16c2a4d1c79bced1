import { sep } from 'node:path';
import { charsetOf } from '../base/record/charset.js';

// The operating system's rules for the names of files. A name here is a string of one character per byte.

/** A path for `node:fs`. It is a `Buffer` when it holds a name that is not valid UTF-8. */
export type FilePath = string | Buffer;

const longestName = 255;
const utf8 = charsetOf('utf-8');

/** Whether this is Windows or macOS, where file names are Unicode and are usually compared ignoring case. */
export const isWindowsOrMacOS = (): boolean => process.platform === 'win32' || process.platform === 'darwin';

/**
 * Whether `name` can be the name of one file or subfolder on this system. `..` and `a/b` can't, as they lead elsewhere.
 */
export function isValidFileName(name: string): boolean {
  if (name.length > longestName || /^\.{0,2}$|[^ -\xfb]|\//.test(name)) return false;
  if (process.platform === 'win32' && /[<>:"|?*\\]/.test(name)) return false;
  return !isWindowsOrMacOS() || utf8.decode(name) !== undefined;
}

/**
 * Whether other Windows programs would open something else by this name: to them `A.` is `A`, and `NUL` is a device.
 */
export function isReservedOnWindows(name: string): boolean {
  return process.platform === 'win32' && /[. ]$|^(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\.|$)/i.test(name);
}

/**
 * Joins a folder and the names below it into a path. The path is a string unless a name is not valid UTF-8, because on
 * Windows only a string path is taken literally and may be long.
 */
export function joinPath(folder: string, parts: readonly string[]): FilePath {
  const rest = sep + parts.join(sep);
  const text = utf8.decode(rest);
  return text === undefined ? Buffer.concat([Buffer.from(folder), Buffer.from(rest, 'latin1')]) : folder + text;
}

/**
 * Returns a key that is equal for names that some file system treats as the same file, such as `ABC` and `abc`. APFS
 * ignores both case and Unicode normalisation, so the key does too.
 */
export function foldCaseAndUnicode(name: string): string {
  const text = utf8.decode(name)?.normalize('NFD').toUpperCase().toLowerCase().normalize();
  return (text === undefined ? name : (utf8.encode(text) ?? name)).toLowerCase();
}
