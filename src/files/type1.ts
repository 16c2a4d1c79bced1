// A UniVerse type 1 file cuts a long record name into pieces of 14 bytes. The last piece names a file, and those before
// it name folders: `THISISAVERYLONGID` is stored at `THISISAVERYLON/GID`. A name here is a string of one character per
// byte.

/** The entry that marks a folder as a type 1 file. */
export const type1Marker = '.Type1';
/** The length of each folder's name in a type 1 file. */
export const type1Length = 14;
/** The most bytes of a record's name that a type 1 file keeps. */
export const longestType1Name = 41;

/** Whether a folder entry looks like a leading piece of longer names: a subfolder with a name of 14 bytes. */
export const isType1Subfolder = (name: string, entry: { isDirectory(): boolean }): boolean =>
  name.length === type1Length && entry.isDirectory();

/** Cuts a name into its pieces: the folders, and then the file. */
export const type1Pieces = (name: string): string[] => name.match(new RegExp(`[^]{1,${type1Length}}`, 'g')) ?? [];

/** The file name that stands for an empty last piece: the record `THISISAVERYLON` may be at `THISISAVERYLON/?`. */
export const emptyType1Piece = '?';

export const endsWithEmptyPiece = (parts: readonly string[]): boolean =>
  parts.length > 1 && parts.at(-1) === emptyType1Piece;

/** Joins the names of the folders and the file back into the record's name. */
export const joinType1Pieces = (parts: readonly string[]): string =>
  (endsWithEmptyPiece(parts) ? parts.slice(0, -1) : parts).join('');
