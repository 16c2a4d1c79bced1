import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['runtime-tests/**/*.test.ts'],
    // Some tests run the compiler or other processes. None asserts a time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    coverage: { include: ['src/**'] },
  },
});
