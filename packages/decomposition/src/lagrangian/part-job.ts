import {
  type Assignment,
  costOf,
  type Limits,
  type Meter,
  type Result,
  shapeOf,
  type Task,
} from '@pincer/core';
import { capped, type Deepening } from './deepening.js';
import { DEFAULT_SOLVER } from './options.js';
import type { PricedPart } from './part.js';
import type { PartSolution } from './pool.js';

/** One part's share of a round. */
export interface PartRequest {
  readonly part: number;
  readonly view: Int8Array;
  /** Whole, in scaled units. */
  readonly prices: Float64Array;
  readonly start: Assignment | undefined;
}

export interface PartAnswer {
  readonly known: PartSolution | undefined;
  /** No assignment of the part has a lower priced cost, in scaled units. */
  readonly bound: bigint | 'infeasible';
  /** `exact`: the bound is the optimum. `partial`: another attempt may raise it. */
  readonly state: 'exact' | 'partial' | 'abandoned';
}

/** A request's formula, and how to solve it. */
export interface PartJob extends PricedPart {
  readonly pipeline: string;
  readonly start: Assignment | undefined;
  readonly limits: Partial<Limits>;
  /** To be called once, with the job's result. */
  judge(result: Result): PartAnswer['state'];
}

export function isSolved({ status }: Result): boolean {
  return status === 'optimal' || status === 'infeasible';
}

/** The exact oracle's next attempt at a part. One that needs more than `most` work is abandoned. */
export function* proofJob(
  priced: PricedPart,
  start: Assignment | undefined,
  deepening: Deepening,
  { solver, most, seconds }: { solver: string; most: number; seconds: number },
  meter: Meter,
): Task<PartJob> {
  const { constant } = priced.formula;
  const cost = Number(((start && costOf(priced.formula, start)) ?? constant) - constant);
  // A cap lengthens every clause. That would hide a quadratic part from its own bounders, whose
  // root bounds are strong anyway, and another solver may have no use for a cutoff.
  const mayCap = cost > 1 && solver === DEFAULT_SOLVER && !shapeOf(priced.formula).isQuadratic;
  const attempt = deepening.next(mayCap);
  const cap = Math.ceil(attempt.depth * cost);
  const isCapped = attempt.depth < 1;
  const judge = (result: Result): PartAnswer['state'] => {
    const proved = Number(result.lowerBound - constant);
    if (isSolved(result)) {
      const isAtCap = isCapped && proved >= cap;
      deepening.succeed(isAtCap ? attempt.depth : 1, result.work);
      return isAtCap ? 'partial' : 'exact';
    }
    if (attempt.work >= most || result.stoppedBy === 'time') return 'abandoned';
    if (result.stoppedBy === 'work') deepening.fail(cost > 0 ? Math.min(1, proved / cost) : 0);
    // A solver that ended by itself may have done so because of its allowance.
    else deepening.end();
    return 'partial';
  };
  const limits = { work: Math.min(attempt.work, most), seconds };
  const job = { ...priced, pipeline: solver, start, limits, judge };
  if (!isCapped || !start) return job;
  const formula = yield* capped(priced.formula, BigInt(cap), meter);
  return { ...job, formula, start: Uint8Array.from([...start, 1]) };
}
