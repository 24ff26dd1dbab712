import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: [
      '{packages,apps}/*/test/**/*.test.{js,ts}',
      '{examples,experiments,scripts}/test/**/*.test.{js,ts}',
    ],
    // The default leaves a core idle, which on a small machine doubles the time.
    maxWorkers: '100%',
    // A limit here only ends a hang. No test may depend on how fast the machine is.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Built packages load as plain modules, which run hot loops at full speed.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
