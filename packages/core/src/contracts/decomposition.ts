import type { Task } from '../tasks/task.js';
import type { Context } from './context.js';

export type PartitionContext = Pick<Context, 'formula' | 'random' | 'note'>;

export interface Partitioner {
  /**
   * Gives each clause a part from 0 to `parts` − 1, so that the parts share few variables. No part
   * gets more than (1 + `imbalance`) times an even share of the clauses, rounded up.
   */
  partition(context: PartitionContext, parts: number, imbalance: number): Task<Int32Array>;
}

/** Outside a run, `{}` will do. */
export type DualContext = Partial<Pick<Context, 'remaining' | 'note'>>;

/** A plane that one term of the function never rises above: value + slope·(x − point). */
export interface Cut {
  /** The term's place in `ConcaveOracle.terms`. The default is 0. */
  readonly term?: number;
  /** The plane's height at the point asked about. An exact oracle gives the term's value there. */
  readonly value: number;
  /** One number for each of the term's coordinates. An exact oracle gives a supergradient. */
  readonly slope: ArrayLike<number>;
}

/** A concave function, known only through its cuts. */
export interface ConcaveOracle {
  readonly dimension: number;
  /**
   * For a sum of concave terms: the coordinates on which each depends. A solver that models each
   * term apart needs far fewer calls. The default is one term, on every coordinate.
   */
  readonly terms?: readonly ArrayLike<number>[];
  /** The default is the origin. */
  readonly start?: ArrayLike<number>;
  /** A box to stay in. A side may be infinite, which is the default. */
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  /** No value is greater, or none greater is of use. It may fall between calls. */
  readonly ceiling?: number;
  /** A gain smaller than this is not worth more calls. */
  readonly tolerance?: number;
  /**
   * Gives at least one cut for each term, or `undefined` to end the search. Each term's lowest cut
   * counts as its value, so an inexact oracle makes the result an estimate from above.
   */
  evaluate(point: Float64Array): Task<readonly Cut[] | undefined>;
}

export interface DualResult {
  readonly point: Float64Array;
  /** −Infinity if the oracle never answered. */
  readonly value: number;
  /** The solver saw that no point is better by more than the tolerance. */
  readonly converged: boolean;
  readonly calls: number;
}

/** Maximises a concave function. It knows nothing of clauses. */
export interface DualSolver {
  maximize(context: DualContext, oracle: ConcaveOracle): Task<DualResult>;
}
