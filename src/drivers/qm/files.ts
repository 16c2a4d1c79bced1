import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { StoreError } from '../../base/issues/store-errors.js';
import type { Charset } from '../../base/record/charset.js';
import { isNonEmptyString } from '../../base/values/guards.js';
import { int32, results, statuses } from './packet.js';
import type { Session } from './session.js';

/** A file that is open in a session. */
export interface QmFile {
  readonly session: Session;
  readonly charset: Charset;
  readonly name: string;
  /** QM's number for the open file, as the two bytes that start each request about the file. */
  readonly handle: string;
  /** The file's path on disk. It identifies the file, even if the VOC has several names for it. */
  readonly path: string;
  readonly isDirectory: boolean;
  /** Whether `a` and `A` are one id. */
  readonly ignoresCase: boolean;
  readonly hasTrigger: boolean;
}

// Keys of FILEINFO, and the type of a directory file.
const infoKeys = { path: 2, type: 3, trigger: 1002, noCase: 1008 };
const directoryType = '4';
// Each session keeps few files open, because QM has one small table of open files for all its users.
const mostKeptOpen = 16;

const openFiles = new WeakMap<Session, Map<string, QmFile>>();

export async function openHandle(session: Session, name: string, charset: Charset): Promise<string> {
  const bytes = isNonEmptyString(name) && !/[\p{Cc}\uf8fb-\uf8ff]/u.test(name) ? charset.encode(name) : undefined;
  if (bytes === undefined || bytes.length > 255 || /[\xfb-\xff]/.test(bytes))
    refuse(`The file name ${describeValue(name)} can't be the name of a QM file.`);
  const { result, status, body } = await session.ask(`open ${name}`, 'open', bytes, results.notFound);
  if (result === results.done && body.length === 2) return body;
  const reason = status === statuses.noFile ? 'the account has no such file' : `status ${status}`;
  throw new StoreError(`QM could not open ${name}: ${reason}.`);
}

/** Opens a file and asks QM for its properties. The result is reused until `closeSpareFiles` closes the file. */
export async function openFile(session: Session, name: string, charset: Charset): Promise<QmFile> {
  const files = openFiles.get(session) ?? new Map<string, QmFile>();
  openFiles.set(session, files);
  let file = files.get(name);
  if (file === undefined) {
    const handle = await openHandle(session, name, charset);
    const info = async (key: number): Promise<string> =>
      (await session.ask(`open ${name}`, 'fileInfo', handle + int32(key))).body;
    const path = await info(infoKeys.path);
    const isDirectory = (await info(infoKeys.type)) === directoryType;
    const ignoresCase = (await info(infoKeys.noCase)) === '1';
    const hasTrigger = !isDirectory && (await info(infoKeys.trigger)) !== '';
    file = { session, charset, name, handle, path, isDirectory, ignoresCase, hasTrigger };
    files.set(name, file);
  }
  return file;
}

/**
 * Closes the files that were opened earliest, until at most `mostKeptOpen` are open. Call it only while the session
 * holds no locks, since closing a file frees the locks in it.
 */
export async function closeSpareFiles(session: Session): Promise<void> {
  const files = openFiles.get(session);
  for (const { name, handle } of files?.values() ?? []) {
    if (files === undefined || files.size <= mostKeptOpen) return;
    files.delete(name);
    await session.ask(`close ${name}`, 'close', handle);
  }
}
