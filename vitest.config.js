import { defineConfig } from 'vitest/config';

// These replace Node's own modules, and so need a fresh copy of ours. The others share one, which loads once.
const mocking = ['runtime-tests/drivers/node/*.test.ts', 'runtime-tests/tools/cli/file-identity.test.ts'];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    // Some tests run the compiler or other processes, for up to ten seconds on an idle machine. None asserts a time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    coverage: { include: ['src/**'] },
    projects: [
      {
        extends: true,
        test: { name: 'shared', include: ['runtime-tests/**/*.test.ts'], exclude: mocking, isolate: false },
      },
      { extends: true, test: { name: 'isolated', include: mocking } },
    ],
  },
});
