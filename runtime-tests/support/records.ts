import {
  DataValidationError,
  Schema,
  type Issue,
  type SchemaConstructorOptions,
  type SchemaDefinition,
} from '../../src/index.js';

/** Turns `^`, `]` and `|` into marks. */
export const mv = (text: string): string =>
  text.replaceAll('^', '\xfe').replaceAll(']', '\xfd').replaceAll('|', '\xfc');
export const show = (record: string): string =>
  record.replaceAll('\xfe', '^').replaceAll('\xfd', ']').replaceAll('\xfc', '|');

export const brief = (issues: readonly Issue[] = []): string[] =>
  issues.map(({ code, path }) => `${code} ${path.join('.')}`.trim());

/** The issues that a call throws, or none. */
export function issuesOf(call: () => unknown): readonly Issue[] {
  try {
    call();
    return [];
  } catch (error) {
    if (error instanceof DataValidationError) return error.issues;
    throw error;
  }
}

export const refusal = (call: () => unknown): string[] => brief(issuesOf(call));

/** A schema whose definition the compiler does not look at. */
export const loose = (definition: unknown, options?: unknown): Schema =>
  new Schema(definition as SchemaDefinition, options as SchemaConstructorOptions);

export const text = <const TPath extends number | string>(path: TPath) => ({ type: 'string', path }) as const;
export const number = <const TPath extends number | string>(path: TPath) => ({ type: 'number', path }) as const;

/** A cipher that never gives the same ciphertext twice. */
export function nonceCipher(): { encrypt: (plain: string) => string; decrypt: (cipher: string) => string } {
  let nonce = 0;
  return {
    encrypt: (plain) => `${++nonce}:${Buffer.from(plain, 'utf16le').toString('hex')}`,
    decrypt(cipher) {
      const hex = /^\d+:((?:[\da-f]{4})+)$/.exec(cipher)?.[1];
      if (hex === undefined) throw new Error(`bad ciphertext ${cipher}`);
      return Buffer.from(hex, 'hex').toString('utf16le');
    },
  };
}
