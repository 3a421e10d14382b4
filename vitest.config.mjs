import os from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const MINUTE = 60_000;
/** Projects don't inherit `--mode`, by which a test tells a long run from a quick one. */
const slow = (mode) => ({ mode, testTimeout: 5 * MINUTE, hookTimeout: 5 * MINUTE });

/** The scenarios take longest by far. Started last, they would run on alone while the other cores idle. */
class ScenariosFirst extends BaseSequencer {
  async sort(files) {
    const sorted = await super.sort(files);
    const isScenario = (file) => file.project.name === 'scenarios';
    return [...sorted.filter(isScenario), ...sorted.filter((file) => !isScenario(file))];
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    // A test mostly waits for a JVM, which is busy on one core.
    maxWorkers: Math.min(4, os.availableParallelism()),
    sequence: { sequencer: ScenariosFirst },
    projects: [
      { test: { name: 'unit', include: ['test/unit/**/*.test.ts'], testTimeout: MINUTE } },
      { test: { name: 'integration', include: ['test/integration/**/*.test.ts'], ...slow(mode) } },
      { test: { name: 'differential', include: ['test/differential/**/*.test.ts'], ...slow(mode) } },
      { test: { name: 'scenarios', include: ['test/scenarios/**/*.test.ts'], ...slow(mode) } },
      { test: { name: 'windows', include: ['test/windows/**/*.test.ts'], ...slow(mode) } },
      {
        test: {
          name: 'workbench',
          include: ['test/workbench/**/*.test.ts'],
          globalSetup: 'test/workbench/harness/global-setup.ts',
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          ...slow(mode),
        },
      },
    ],
  },
}));
