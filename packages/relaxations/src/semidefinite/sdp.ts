import {
  type Context,
  coarsen,
  definePlugin,
  inUserTerms,
  Meter,
  type Objective,
  type Task,
  type Vectors,
} from '@pincer/core';
import { buildCostMatrix } from './cost-matrix.js';
import { DEFAULT_SWEEPS, DEFAULT_TOLERANCE, solveRelaxation } from './solve.js';

export const SIMD_OPTION = {
  type: 'boolean',
  default: true,
  help: 'Use WebAssembly SIMD where the host has it.',
} as const;

/** A real-valued bound in the user's terms, widened by any rounding of the user's weights. */
export function relaxationMetric(objective: Objective, bound: number): number {
  return inUserTerms(objective, bound - Number(objective.slack) / Number(objective.scale));
}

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
    simd: SIMD_OPTION,
  },
  create: (options) => ({
    *relax(context: Context): Task<Vectors> {
      const { formula, unit } = coarsen(context.formula);
      const { objective } = formula;
      const meter = new Meter();
      const matrix = yield* buildCostMatrix(formula, meter);
      const vectors = yield* solveRelaxation(matrix, context, meter, {
        ...options,
        objective,
        report({ bound, value, sweeps, rank, isSimd }) {
          const relaxation = relaxationMetric(objective, bound);
          const primal = inUserTerms(objective, value);
          context.note({ relaxation, primal, sweeps, rank, simd: Number(isSimd) });
          if (bound > 0) context.prove(BigInt(Math.ceil(bound)) * unit);
        },
      });
      yield Math.ceil(meter.take());
      return vectors;
    },
  }),
});
