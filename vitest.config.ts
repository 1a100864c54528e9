import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { relinear: fileURLToPath(new URL('index.ts', import.meta.url)) } },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/global-setup.ts',
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // Only against hangs: no test measures time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
