import { type Context, definePlugin, type Task, type Vectors, wait } from '@pincer/core';

export const DEFAULT_TOLERANCE = 2e-4;
export const DEFAULT_SWEEPS = 100_000;
/** Triangles need a dense matrix, and a scan of all triples in each round. */
const MOST_TRIANGLE_VARIABLES = 1000;

export const SIMD_OPTION = {
  type: 'boolean',
  default: true,
  help: 'Use WebAssembly SIMD where the host has it.',
} as const;

export const sdp = definePlugin({
  name: 'sdp',
  contract: 'relaxation',
  summary:
    'Solves the semidefinite relaxation at low rank, and proves certified bounds on the way.',
  gives: 'vectors',
  options: {
    tolerance: {
      type: 'number',
      min: 1e-6,
      max: 1,
      default: DEFAULT_TOLERANCE,
      help: "Stop when the bound is within this fraction of the vectors' value.",
    },
    rank: {
      type: 'integer',
      min: 1,
      max: 1024,
      help: 'The length of the vectors, rounded up to a multiple of 16. By default it grows on need.',
    },
    sweeps: {
      type: 'integer',
      min: 0,
      default: DEFAULT_SWEEPS,
      help: 'Stop after so many passes over the vectors. The bound is valid after any number.',
    },
    triangles: {
      type: 'boolean',
      default: false,
      help: `Add every triangle inequality, those with true among them. It takes up to ${MOST_TRIANGLE_VARIABLES} variables.`,
    },
    simd: SIMD_OPTION,
  },
  declines: ({ variableCount }, { triangles }) =>
    triangles && variableCount > MOST_TRIANGLE_VARIABLES
      ? `with triangles it takes at most ${MOST_TRIANGLE_VARIABLES} variables`
      : undefined,
  create: (options) => ({
    *relax(context: Context): Task<Vectors> {
      const { relax } = yield* wait(import('./relax.js'));
      return yield* relax(context, options);
    },
  }),
});
