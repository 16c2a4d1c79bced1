import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import noImportCircle from './scripts/no-import-circle.js';

// A folder may import only from those before it. CONTRIBUTING.md gives the job of each.
const layers = [
  ...['values', 'issues', 'record'].map((name) => `base/${name}`),
  'definition',
  'infer',
  ...['validation', 'codec', 'row-ids', 'schema'].map((name) => `runtime/${name}`),
  ...['query', 'document', 'stores', 'model', 'edits', 'patch', 'forms', 'subroutines'].map((name) => `odm/${name}`),
  'files',
  ...['mvom', 'node', 'qm'].map((name) => `drivers/${name}`),
  ...['t24', 'audit', 'dictionary', 'diff', 'migrate', 'testing', 'cli'].map((name) => `tools/${name}`),
];
const mayUseNode = ['files', 'drivers/node', 'drivers/qm', 'tools/cli'];

const layering = layers.map((layer, index) => {
  const forbidden = [
    ...layers.slice(index + 1).map((later) => `**/${later.split('/').at(-1)}/*`),
    // A tool reaches a database only through the store that its user gives it.
    ...(layer.startsWith('tools/') ? ['**/drivers/*'] : []),
    ...(mayUseNode.includes(layer) ? [] : ['node:*']),
  ];
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': forbidden.length === 0 ? 'off' : ['error', { patterns: forbidden }] },
  };
});

// These refuse `const [a, b] = [x, y]` and `[a, b] = [x, y]`.
const packedDeclaration = {
  selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
  message: 'Declare each variable in a statement of its own.',
};
const packedAssignment = {
  selector: 'AssignmentExpression[left.type="ArrayPattern"][right.type="ArrayExpression"]',
  message: 'Assign each variable in a statement of its own.',
};

export default defineConfig(
  { ignores: ['dist', 'coverage', '.scratch'] },
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      'one-var': ['error', 'never'],
      'no-restricted-syntax': ['error', packedDeclaration],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['src/**'],
    plugins: { local: { rules: { 'no-import-circle': noImportCircle } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'local/no-import-circle': 'error',
      // A test may swap two rows in one statement, as a user would.
      'no-restricted-syntax': ['error', packedDeclaration, packedAssignment],
    },
  },
  layering,
  {
    // An assertion here is an expression, and a value may exist only for its type.
    files: ['type-tests/**'],
    rules: {
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/no-unused-vars': 'off',
      // It can't see through a conditional type whose schema is a type parameter.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
    },
  },
  { files: ['**/*.{js,cjs,mjs}'], extends: [tseslint.configs.disableTypeChecked] },
);
