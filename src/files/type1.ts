// A UniVerse type 1 file cuts a long name into folders. A name here is a string of one character per byte.

/** The entry that marks a folder as a type 1 file. */
export const type1Marker = '.Type1';
/** The length of each folder's name in a type 1 file. */
export const type1Length = 14;
export const longestType1Name = 41;

/** Whether an entry would, in a type 1 file, be a folder that holds the rest of longer names. */
export const isType1Piece = (name: string, entry: { isDirectory(): boolean }): boolean =>
  name.length === type1Length && entry.isDirectory();

/** The folders and the file that a name is cut into. */
export const type1Pieces = (name: string): string[] => name.match(new RegExp(`[^]{1,${type1Length}}`, 'g')) ?? [];

/** The file that holds a record whose name ends exactly with a folder's, as in `THISISAVERYLON/?`. */
export const emptyType1Piece = '?';

export const endsWithEmptyPiece = (parts: readonly string[]): boolean =>
  parts.length > 1 && parts.at(-1) === emptyType1Piece;

/** The name that some folders and a file spell. */
export const joinType1Pieces = (parts: readonly string[]): string =>
  (endsWithEmptyPiece(parts) ? parts.slice(0, -1) : parts).join('');
