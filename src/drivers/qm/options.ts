import type { EncodingName } from 'mvschema';
import { checkOptionNames } from '../../base/issues/check-options.js';
import { refuse } from '../../base/issues/errors.js';
import { charsetOf, type Charset } from '../../base/record/charset.js';
import { isName } from '../../base/values/guards.js';
import { counted } from './packet.js';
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
}

interface PipeOptions extends CommonOptions {
  /** The path of `qm` on this machine. It runs as this process's user, with its environment. */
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
  /** QMClient sends it in clear, like everything else. */
  readonly password: string;
}

/** The argument of {@link qmStore}: `command` for a QM on this machine, or `host`, `username` and `password`. */
export type QmStoreOptions = PipeOptions | TcpOptions;

/** The options, checked. */
export interface Settings {
  /** How errors speak of the server. */
  readonly name: string;
  readonly open: OpenTransport;
  readonly account: string;
  readonly credentials: { readonly body: string; readonly password: string } | undefined;
  readonly charset: Charset;
  readonly lockTimeout: number;
  readonly timeout: number;
}

const commonNames = ['account', 'encoding', 'lockTimeout', 'timeout'];
const tcpNames = ['host', 'port', 'username', 'password'] as const;
const longestTimer = 2 ** 31 - 1;

// No message here shows a value: a password may have been given in the wrong place.

function wholeNumber(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  return refuse(`Option '${name}' must be a whole number from ${least} to ${most}.`);
}

function plainText(name: string, value: unknown): string {
  if (isName(value) && !/\p{Cc}/u.test(value)) return value;
  return refuse(`Option '${name}' must be a string that is not empty and has no control character.`);
}

function loginBytes(name: string, value: unknown): string {
  const bytes = Buffer.from(plainText(name, value)).toString('latin1');
  return bytes.length <= 32 ? bytes : refuse(`Option '${name}' is longer than the 32 bytes that QM takes.`);
}

export function settingsOf(options: QmStoreOptions): Settings {
  checkOptionNames(options, ['command', ...tcpNames, ...commonNames]);
  const common = {
    account: loginBytes('account', options.account),
    charset: charsetOf(options.encoding ?? 'utf-8'),
    lockTimeout: wholeNumber('lockTimeout', options.lockTimeout ?? 5000, 0, longestTimer),
    timeout: wholeNumber('timeout', options.timeout ?? 60_000, 1, longestTimer),
  };
  if ((options.command === undefined) === tcpNames.every((name) => options[name] === undefined))
    refuse("Give either the option 'command', or the options 'host', 'username' and 'password'.");
  if (options.command !== undefined) {
    const command = plainText('command', options.command);
    return { ...common, name: `QM (${command})`, open: byPipe(command), credentials: undefined };
  }
  const { host } = options;
  if (!/^[^\s@/]+$/.test(plainText('host', host))) refuse("Option 'host' must be a name or an address, not a URL.");
  const port = wholeNumber('port', options.port ?? 4243, 1, 65_535);
  const password = loginBytes('password', options.password);
  const body = counted(loginBytes('username', options.username)) + counted(password);
  return { ...common, name: `QM (${host}, port ${port})`, open: byTcp(host, port), credentials: { body, password } };
}
