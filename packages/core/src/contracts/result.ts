import type { Assignment } from '../formula/literal.js';
import type { Sense } from '../formula/objective.js';
import type { Solution } from './context.js';
import type { Relaxed } from './stages.js';

export type Status = 'optimal' | 'feasible' | 'infeasible' | 'unknown';

/** `finished`: the pipeline came to its end with no proof. `signal`: the caller stopped the run. */
export type StopReason = 'proof' | 'gap' | 'time' | 'work' | 'signal' | 'finished';

export type StageOutcome = 'running' | 'finished' | 'stopped' | 'declined' | 'failed';

/** A stage inside `repeat` has one report for all its rounds, with the last round's metrics. */
export interface StageReport {
  /** Tells apart the stages of one run, copies on other threads included. */
  readonly id: string;
  readonly name: string;
  readonly outcome: StageOutcome;
  /** Why it declined or failed. */
  readonly message?: string;
  /** Where it threw, unless the error was a `PincerError`. */
  readonly stack?: string;
  readonly seconds: number;
  readonly work: number;
  readonly metrics: Readonly<Record<string, number>>;
}

/** Where a run stands, in the user's terms. */
export interface Standing {
  readonly objective: number | null;
  /** No solution is better than this. `null` when there is no solution at all. */
  readonly bound: number | null;
  readonly gap: number | null;
  /** The same two figures in full digits, which a double may not hold. */
  readonly exact: { readonly objective: string | null; readonly bound: string | null };
}

export interface Result extends Standing {
  readonly status: Status;
  readonly sense: Sense;
  /** One digit for each of the user's variables or vertices. */
  readonly assignment: Assignment | null;
  /** The best solution and the bound, in the formula's own terms. */
  readonly solution: Solution | undefined;
  readonly lowerBound: bigint;
  /** With a proof: the bound that it shows, which is `null` if it shows that there is no solution. */
  readonly certifiedBound?: number | null;
  readonly exact: Standing['exact'] & { readonly certifiedBound?: string | null };
  /** The value of a pipeline that ends in a relaxation. */
  readonly relaxed?: Relaxed;
  readonly foundBy: string | null;
  readonly provedBy: string | null;
  readonly stoppedBy: StopReason;
  readonly seconds: number;
  readonly work: number;
  readonly pipeline: string;
  readonly stages: readonly StageReport[];
}
