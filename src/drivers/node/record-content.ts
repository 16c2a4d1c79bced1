import type { StoredRecord } from 'mvschema';
import { DataValidationError, refuse } from '../../base/issues/errors.js';
import { describeRecordInFile } from '../../base/issues/store-errors.js';
import { createIssue } from '../../base/issues/issue.js';
import { maxRecordSize, recordTooLarge } from '../../base/record/limits.js';
import { keepTextMarkBytes, recordTextToBytes, bytesToRecordText } from '../../base/record/store-text.js';
import { textMark } from '../../base/record/system-bytes.js';
import { checkNoLineFeed, fromFileContent, toFileContent } from '../../files/directory-format.js';
import type { Folder } from './folder.js';

// Converts between the content of a file and a record. A file whose every line ends in CRLF may come from
// Windows, or hold values that end in a carriage return. Only the option `lineEnd` can say which.

const bareLineFeed = /(?<!\r)\n/;
const looksLikeCrlf = (text: string): boolean => text.includes('\r\n') && !bareLineFeed.test(text);
const lineEndAdvice = String.raw`Give directoryStore the option lineEnd: '\r\n' if those are line ends, or lineEnd: '\n' if the carriage returns are data.`;

/** Returns the record's bytes, one to a character, with the file's line ends turned into attribute marks. */
function storedBytesOf(folder: Folder, id: string, content: Buffer): string {
  const text = content.toString('latin1');
  if (folder.lineEnd !== '\r\n') return fromFileContent(text);
  if (bareLineFeed.test(text))
    refuse(
      String.raw`${describeRecordInFile(folder.file, id)} has a line feed with no carriage return, but the option lineEnd is '\r\n'. Mend its line ends, or read it with lineEnd: '\n'.`,
    );
  return fromFileContent(text.replaceAll('\r\n', '\n'));
}

export function contentToRecord(folder: Folder, _id: string, file: { content: Buffer; version: string }): StoredRecord {
  const { content, version } = file;
  if (folder.lineEnd === undefined && content.includes('\r\n') && looksLikeCrlf(content.toString('latin1')))
    folder.warn(
      folder.path,
      `${describeRecordInFile(folder.file, _id)} has CRLF on every line, so its values end in a carriage return. ${lineEndAdvice}`,
    );
  return { _id, __v: version, record: bytesToRecordText(storedBytesOf(folder, _id, content), folder.charset) };
}

/**
 * Returns the file content that stores `record`. `previous` is the content being replaced: if it already holds the same
 * record, that very Buffer is returned, so the caller can skip the write.
 */
export function recordToContent(folder: Folder, id: string, record: string, previous: Buffer | undefined): Buffer {
  let stored = recordTextToBytes(record, folder.charset, checkNoLineFeed);
  if (previous) {
    const before = storedBytesOf(folder, id, previous);
    if (record.includes(textMark)) stored = keepTextMarkBytes(stored, before, folder.charset);
    if (stored === before) return previous;
  }
  const text = toFileContent(stored).replaceAll('\n', folder.lineEnd ?? '\n');
  if (folder.lineEnd === undefined && previous && looksLikeCrlf(previous.toString('latin1')) && bareLineFeed.test(text))
    refuse(
      `${describeRecordInFile(folder.file, id)} has CRLF on every line, and this write would not. ${lineEndAdvice}`,
    );
  if (text.length > maxRecordSize + 1) throw new DataValidationError([createIssue(recordTooLarge, [])]);
  return Buffer.from(text, 'latin1');
}
