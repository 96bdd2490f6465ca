import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{shared,db,electron,renderer,scripts}/**/*.test.ts'],
    // A guard against hangs only. Speed is measured in `npm run bench`.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
