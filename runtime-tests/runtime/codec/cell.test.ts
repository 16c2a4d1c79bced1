import { expect, test } from 'vitest';
import { Schema } from '../../../src/index.js';
import { brief, issuesOf, mv, nonceCipher, number, refusal, text } from '../../support/records.js';

const secret = { ...text(1), encrypted: true } as const;

test('any type is encrypted in its stored form, and an empty cell not at all', () => {
  const schema = new Schema(
    { secret, pay: { ...number(2), dbDecimals: 2, encrypted: true } },
    { encrypt: (plain) => `<${plain}>`, decrypt: (cipher) => cipher.slice(1, -1) },
  );
  expect(schema.encode({ pay: 1.5 })).toBe(mv('^<150>'));
  expect(schema.decode(mv('^<150>'))).toEqual({ secret: null, pay: 1.5 });
});

test('plaintext may hold a mark, and ciphertext may not', () => {
  const schema = new Schema({ secret }, nonceCipher());
  expect(schema.decode(schema.encode({ secret: 'Müller' })).secret).toBe('Müller');
  expect(refusal(() => new Schema({ secret }, { encrypt: mv, decrypt: String }).encode({ secret: 'a]b' }))).toEqual([
    'contains_mark secret',
  ]);
});

test('an embedded schema uses its own cipher', () => {
  const inner = new Schema({ secret }, { encrypt: () => 'inner', decrypt: String });
  expect(new Schema({ inner }, { encrypt: () => 'outer', decrypt: String }).encode({ inner: { secret: 'x' } })).toBe(
    'inner',
  );
});

test('ciphertext that will not decrypt is dirt, and is kept', () => {
  const schema = new Schema({ secret, note: text(2) }, nonceCipher());
  expect(brief(schema.safeDecode('junk').issues)).toEqual(['decrypt_failed secret']);
  expect(schema.encode({ note: 'n' }, { base: 'junk' })).toBe(mv('junk^n'));
});

test.each([() => '', () => undefined as never, () => Promise.resolve('x') as never])(
  'a cipher that gives no text is refused',
  (encrypt) => {
    expect(refusal(() => new Schema({ secret }, { encrypt, decrypt: String }).encode({ secret: 'x' }))).toEqual([
      'unencodable secret',
    ]);
  },
);

test('no issue holds plaintext', async () => {
  const leak = (plain: string): string => {
    throw new Error(plain);
  };
  const schema = new Schema(
    {
      a: { ...secret, enum: ['ok'] },
      b: { ...number(2), encrypted: true },
      c: [{ ...secret, path: 3 }],
      d: { ...secret, path: 4, foreignKey: { file: 'F', entityName: 'f' } },
    },
    { encrypt: leak, decrypt: () => 'hunter2' },
  );
  const issues = [
    ...(schema.safeDecode(mv('x^x')).issues ?? []),
    ...(schema.validate({ a: 'hunter2', b: 'hunter2', c: 'hunter2' }).issues ?? []),
    ...issuesOf(() => schema.encode({ d: 'hunter2' })),
    ...(await schema.checkForeignKeys({ d: 'hunter2' }, () => [])),
  ];
  expect(issues).toHaveLength(7);
  expect(JSON.stringify(issues)).not.toContain('hunter2');
});

test('ciphertext of nothing reads as empty', () => {
  expect(new Schema({ secret }, { encrypt: String, decrypt: () => '' }).decode('x').secret).toBeNull();
});
