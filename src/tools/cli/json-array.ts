import { byteOf, isBlank, type Cutter } from './read-pieces.js';

const [quote, backslash, comma, openArray, closeArray, openObject, closeObject] = Array.from('"\\,[]{}', byteOf);

/** Finds the items of a JSON array, or JSON objects that follow one another over several lines. */
export function createJsonCutter(): Cutter {
  let depth = 0;
  let [isInArray, isInString, isEscaped] = [false, false, false];
  return {
    step(byte) {
      if (isInString) {
        // No string holds a line end, so a lost quote does not turn the rest of the file inside out.
        isInString = byte !== 0x0a && (isEscaped || byte !== quote);
        isEscaped = !isEscaped && byte === backslash;
        return 'inside';
      }
      if (byte === quote) [isInString, isEscaped] = [true, false];
      else if (byte === openObject || (byte === openArray && (depth > 0 || isInArray)))
        return depth++ === 0 ? 'first' : 'inside';
      else if (depth > 0) return (byte === closeObject || byte === closeArray) && --depth === 0 ? 'last' : 'inside';
      else if (byte === openArray || byte === closeArray) {
        isInArray = byte === openArray;
        return 'outside';
      }
      return byte === comma || isBlank(byte) ? 'outside' : 'inside';
    },
    unfinished: () => (isInArray ? 'the array has no end, so the file may have been cut short' : undefined),
  };
}
