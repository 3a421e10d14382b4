import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;
const slow = { testTimeout: 5 * MINUTE, hookTimeout: 5 * MINUTE };

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['test/unit/**/*.test.ts'], testTimeout: MINUTE } },
      { test: { name: 'integration', include: ['test/integration/**/*.test.ts'], ...slow } },
      { test: { name: 'scenarios', include: ['test/scenarios/**/*.test.ts'], ...slow } },
      {
        test: {
          name: 'workbench',
          include: ['test/workbench/**/*.test.ts'],
          globalSetup: 'test/workbench/harness/global-setup.ts',
          fileParallelism: false,
          ...slow,
        },
      },
    ],
  },
});
