import { StoreError } from '../../base/issues/store-errors.js';
import { bytesToRecordText } from '../../base/record/store-text.js';
import { openConnection, type Connection } from './connection.js';
import type { QmSettings } from './options.js';
import { results, statuses, type Answer, type Message, type Request } from './packet.js';
import { readTriggerReturnCode, withTriggerReturnCode } from './trigger-return-code.js';

/** A connection that has logged in and entered the account. */
export interface Session extends Pick<Connection, 'isOpen' | 'send' | 'receive' | 'idleTime' | 'destroy'> {
  /** Sends one request, and gives its answer, whatever the result. */
  readonly exchange: (...request: Request) => Promise<Answer>;
  /**
   * Sends one request, and returns the answer if its result is `done` or one of `expected`. Otherwise it throws
   * `StoreError`. `task`, such as `open ORDERS`, completes the message "QM could not …".
   */
  readonly ask: (task: string, message: Message, body: string, ...expected: number[]) => Promise<Answer>;
  /**
   * Builds the error "QM could not <task>", which quotes the answer's body, or gives its status if the body is empty.
   */
  readonly refusal: (task: string, answer: Answer) => StoreError;
  /** Ends the session, and with it every lock that it holds. It never rejects. */
  readonly quit: () => Promise<void>;
}

/** What the status of a failed write means. */
export const statusMeanings: Readonly<Record<number, string>> = {
  3018: 'the file is read-only',
  3035: 'permission was denied',
};
const longestQuote = 500;
const mostPrompts = 20;

export async function openSession({
  name,
  open,
  timeout,
  account,
  credentials,
  charset,
}: QmSettings): Promise<Session> {
  const { isOpen, greeting, send, receive, idleTime, destroy } = openConnection(open, name, timeout);

  async function exchange(...request: Request): Promise<Answer> {
    send([request]);
    return (await receive(1))[0] as Answer;
  }

  /** Quotes text from QM for an error message: on one line, shortened, and with the password hidden. */
  function quote(body: string): string {
    const hidden = credentials ? body.replaceAll(credentials.password, '***') : body;
    const bytes = hidden.replace(/[\0-\x20\xfc-\xff]+/g, ' ').trim();
    return JSON.stringify((charset.decode(bytes) ?? bytes).slice(0, longestQuote));
  }

  const failure = (task: string, reason: string): StoreError => new StoreError(`QM could not ${task}: ${reason}.`);
  const refusal: Session['refusal'] = (task, { status, body }) =>
    failure(task, body === '' ? `status ${status}` : `it said ${quote(body)}`);

  async function abandonPrompt(): Promise<void> {
    for (let count = 0; count < mostPrompts; count++) {
      if ((await exchange('abandon')).result !== results.prompting) return;
    }
    destroy();
  }

  const ask: Session['ask'] = async (task, message, request, ...expected) => {
    const answer = await exchange(message, request);
    const { result, status, body } = answer;
    if (result === results.done || expected.includes(result)) return answer;
    if (result === results.badRequest) throw refusal(task, await exchange('lastError'));
    if (result === results.prompting) {
      await abandonPrompt();
      throw failure(task, `it stopped to ask for input, with the prompt ${quote(body)}`);
    }
    if (status === statuses.triggerRefused) {
      const code = await readTriggerReturnCode(exchange);
      const refused = failure(task, `a trigger refused it (status ${status})`);
      const reason = code === '' ? '' : ` Its @TRIGGER.RETURN.CODE was ${quote(code)}.`;
      throw withTriggerReturnCode(new StoreError(refused.message + reason), bytesToRecordText(code, charset));
    }
    const meaning = statusMeanings[status];
    if (meaning !== undefined) throw failure(task, `${meaning} (status ${status})`);
    throw failure(task, `status ${status}${body === '' ? '' : `; its last abort, perhaps older, was ${quote(body)}`}`);
  };

  async function quit(): Promise<void> {
    await exchange('quit').catch(() => undefined);
    destroy();
  }

  try {
    if (credentials) await greeting();
    const login = await ask(
      'log in',
      credentials ? 'networkLogin' : 'localLogin',
      credentials?.body ?? '',
      results.failed,
    );
    if (login.result === results.failed) throw refusal('log in', login);
    await ask(`enter the account ${quote(account)}`, 'enterAccount', account);
  } catch (error) {
    destroy();
    throw error;
  }
  return { isOpen, send, receive, idleTime, destroy, exchange, ask, refusal, quit };
}
