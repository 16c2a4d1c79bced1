import { InvalidParameterError } from '../../base/issues/errors.js';
import { charsetOf, type Charset } from '../../base/record/charset.js';

// `TextDecoder` does not know the first, and takes the second for Windows-1252.
const latin1Names = ['latin-1', 'iso-8859-1'];

/** The encoding of that name, in any case, if records can be stored in it. */
export function encodingNamed(given = ''): Charset | undefined {
  const name = given.toLowerCase();
  try {
    return charsetOf(latin1Names.includes(name) ? 'latin1' : name);
  } catch (error) {
    if (error instanceof InvalidParameterError) return undefined;
    throw error;
  }
}
