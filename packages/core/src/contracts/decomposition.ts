import type { Task } from '../task.js';
import type { Context } from './context.js';

export interface Partitioner {
  /** Gives each clause a part from 0 to `parts` − 1, so that the parts share few variables. */
  partition(context: Context, parts: number): Task<Int32Array>;
}

export type DualContext = Pick<Context, 'remaining' | 'note'>;

export interface ConcaveOracle {
  readonly dimension: number;
  evaluate(point: Float64Array): Task<{ value: number; supergradient: Float64Array }>;
}

export interface DualResult {
  readonly point: Float64Array;
  readonly value: number;
}

/** Maximises a concave function. It knows nothing of clauses. */
export interface DualSolver {
  maximize(context: DualContext, oracle: ConcaveOracle): Task<DualResult>;
}
