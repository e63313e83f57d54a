import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Each file keeps one core busy, and the machines that run them have two.
    maxWorkers: 2,
    // The time limits only end a hang, so they leave room for a machine that is several times slower.
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/interop/**'],
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
      {
        test: {
          name: 'interop',
          include: ['test/interop/**/*.test.ts'],
          globalSetup: 'test/interop/common-workspaces.ts',
          testTimeout: 900_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
