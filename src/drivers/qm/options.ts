import * as v from 'valibot';
import type { EncodingName } from 'mvschema';
import { checkOptionNames } from '../../base/issues/check-options.js';
import { refuse } from '../../base/issues/errors.js';
import { charsetOf, type Charset } from '../../base/record/charset.js';
import { parseOptions } from '../parse-options.js';
import { withLengthPrefix } from './packet.js';
import type { QmStore } from './store-type.js';
import { byPipe, byTcp, type OpenTransport } from './transport.js';

interface CommonOptions {
  /** The account to enter, by its name in QM's ACCOUNTS file. */
  readonly account: string;
  /** How text is stored. The default is `'utf-8'`. */
  readonly encoding?: EncodingName | undefined;
  /** The milliseconds to wait for another process's record lock, before `RecordLockedError`. The default is 5,000. */
  readonly lockTimeout?: number | undefined;
  /** The milliseconds to wait for any one answer, such as that of a select, before `StoreError`. The default is 60,000. */
  readonly timeout?: number | undefined;
  /** The most connections to open. Each is a QM process, and is opened only when a call would wait. The default is 1. */
  readonly connections?: number | undefined;
  /** Whether `writeAll` is all or nothing. It needs the subroutine `basic/MVSCHEMA.WRITE.ALL` catalogued in the account. */
  readonly transactions?: boolean | undefined;
  /**
   * Sets up each new connection before anything else uses it, after a reconnection too. It is given a store for that
   * connection alone. If it fails, the connection is closed and the waiting call gets the error.
   */
  readonly onConnect?: ((connection: QmStore) => unknown) | undefined;
}

interface PipeOptions extends CommonOptions {
  /** The path of `qm` on this machine. It runs as this process's user, with its environment. It needs a POSIX shell, so it is refused on Windows. */
  readonly command: string;
  readonly host?: undefined;
  readonly port?: undefined;
  readonly username?: undefined;
  readonly password?: undefined;
}

interface TcpOptions extends CommonOptions {
  readonly command?: undefined;
  /** The name or address of the QMClient server. */
  readonly host: string;
  /** The default is 4243. */
  readonly port?: number | undefined;
  /** A user of the server's operating system. */
  readonly username: string;
  /** That user's password. QMClient sends it unencrypted, like everything else. */
  readonly password: string;
}

/** The argument of {@link qmStore}: `command` for a QM on this machine, or `host`, `username` and `password`. */
export type QmStoreOptions = PipeOptions | TcpOptions;

/** The options of `qmStore`, checked and with their defaults filled in. */
export interface QmSettings {
  /** The server's name in error messages, such as `QM (db1, port 4243)`. */
  readonly name: string;
  readonly open: OpenTransport;
  readonly account: string;
  readonly credentials: { readonly body: string; readonly password: string } | undefined;
  readonly charset: Charset;
  readonly lockTimeout: number;
  readonly timeout: number;
  readonly connections: number;
  readonly transactions: boolean;
}

const longestTimer = 2 ** 31 - 1;
const mostConnections = 1000;

// No message here shows a value: a password may have been given in the wrong place.

function wholeNumberSchema(least: number, most: number): v.GenericSchema<number> {
  const message = `must be a whole number from ${least} to ${most}`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(least, message), v.maxValue(most, message));
}

const notText = 'must be a string that is not empty and has no control character';
const plainText = v.pipe(v.string(notText), v.regex(/^\P{Cc}+$/u, notText));
const loginBytes = v.pipe(
  plainText,
  v.maxBytes(32, 'is longer than the 32 bytes that QM takes'),
  v.transform((text) => Buffer.from(text).toString('latin1')),
);

const commonOptions = {
  account: loginBytes,
  lockTimeout: v.nullish(wholeNumberSchema(0, longestTimer), 5000),
  timeout: v.nullish(wholeNumberSchema(1, longestTimer), 60_000),
  connections: v.nullish(wholeNumberSchema(1, mostConnections), 1),
  transactions: v.nullish(v.boolean('must be true or false'), false),
  onConnect: v.nullish(v.function('must be a function')),
};
const tcpOptions = {
  host: v.pipe(plainText, v.regex(/^[^\s@/]+$/, 'must be a name or an address, not a URL')),
  port: v.nullish(wholeNumberSchema(1, 65_535), 4243),
  username: loginBytes,
  password: loginBytes,
};

export function settingsOf(options: QmStoreOptions): QmSettings {
  const tcpNames = Object.keys(tcpOptions);
  checkOptionNames(options, ['command', ...tcpNames, 'encoding', ...Object.keys(commonOptions)]);
  const common = { ...parseOptions(commonOptions, options), charset: charsetOf(options.encoding ?? 'utf-8') };
  const hasCommand = options.command !== undefined;
  const hasTcpOption = tcpNames.some((name) => Reflect.get(options, name) !== undefined);
  if (hasCommand === hasTcpOption)
    refuse("Give either the option 'command', or the options 'host', 'username' and 'password'.");
  if (options.command !== undefined) {
    const { command } = parseOptions({ command: plainText }, options);
    if (process.platform === 'win32')
      refuse(
        "Option 'command' needs a POSIX shell, which Windows lacks. Connect with 'host', 'username' and 'password'.",
      );
    return { ...common, name: `QM (${command})`, open: byPipe(command), credentials: undefined };
  }
  const { host, port, username, password } = parseOptions(tcpOptions, options);
  const credentials = { body: withLengthPrefix(username) + withLengthPrefix(password), password };
  return { ...common, name: `QM (${host}, port ${port})`, open: byTcp(host, port), credentials };
}
