import type { Formula } from '../formula/formula.js';
import type { Assignment } from '../formula/literal.js';
import type { PipelineSource } from '../pipeline/pipeline.js';
import type { Random } from '../random.js';
import type { Task } from '../tasks/task.js';
import type { Lanes } from './lanes.js';
import type { ProofLog } from './proof-log.js';
import type { Result } from './result.js';

/** An assignment that satisfies every hard clause and constraint, with the cost that core computed for it. */
export interface Solution {
  readonly assignment: Assignment;
  readonly cost: bigint;
  readonly foundBy: string;
}

/** A clause that holds in every solution, or in every one that costs less than `below`. */
export interface Lemma {
  readonly literals: readonly number[];
  readonly below?: bigint;
}

/** `Infinity` stands for no limit. */
export interface Limits {
  readonly work: number;
  readonly seconds: number;
}

/** How a sub-formula relates to the formula that it came from. */
export interface Link {
  /**
   * `equivalent`: the child's optimum plus `offset` is the parent's, so solutions and bounds pass
   * up. `restriction`: the child covers only some assignments, so only solutions do.
   */
  readonly kind: 'equivalent' | 'restriction';
  /** A lifted solution costs at most its cost in the child plus this. */
  readonly offset: bigint;
  /** Set when the child has lost assignments that cost this much, or more, in the parent. */
  readonly below?: bigint;
  /** From a solution of the child to one of the parent. */
  lift(assignment: Assignment): Assignment;
  /** From a solution of the parent to an assignment of the child, so that the child can use it. */
  lower?(assignment: Assignment): Assignment;
}

export interface SubproblemOptions {
  readonly start?: Assignment;
  readonly limits?: Partial<Limits>;
}

export interface Subproblem extends SubproblemOptions {
  readonly formula: Formula;
  readonly pipeline: PipelineSource;
}

/** All that a stage sees of its run. Every cost and bound includes `formula.constant`. */
export interface Context {
  readonly formula: Formula;
  /** Seeded from the run's seed and this stage's place in the pipeline. */
  readonly random: Random;
  /** The best checked solution of any stage. It may trail the latest offer. Do not write to it. */
  readonly best: Solution | undefined;
  readonly lowerBound: bigint;
  /**
   * What is left to this stage. When either reaches 0, a search is ended at its next yield, and a
   * relaxation, rounder or simplifier should return what it has.
   */
  readonly remaining: Limits;
  /** Set when the run writes a proof, for a plugin that `certifies`. */
  readonly proof?: ProofLog;
  /**
   * Proposes an assignment, which is copied. Core checks it at once, unless `claimedCost` says
   * that it is feasible at that cost: then core skips a worse one, and checks a better one soon.
   */
  offer(assignment: Assignment, claimedCost?: number): void;
  /**
   * States that no solution costs less. A plugin that has discarded the assignments costing
   * `below` or more must say so: the lesser of the two then counts.
   */
  prove(lowerBound: bigint | 'infeasible', below?: bigint): void;
  /**
   * Set while the formula is searched on several threads. It hands lemmas to the other stages, and
   * returns theirs since the last call. A stage that uses one with `below` must say so to `prove`.
   */
  readonly exchangeLemmas?: (lemmas: readonly Lemma[]) => Lemma[];
  /** Sets figures that are reported with this stage. */
  note(metrics: Record<string, number>): void;
  /** Runs a pipeline on another formula, on this thread, as part of this stage's work. */
  solve(
    formula: Formula,
    pipeline: PipelineSource,
    link?: Link,
    options?: SubproblemOptions,
  ): Task<Result>;
  /**
   * Solves unlinked formulas, side by side where the run has an executor. `onSolved` hears of each
   * result as it comes, so a stage that is stopped midway need not lose them.
   */
  solveAll(
    subproblems: readonly Subproblem[],
    onSolved?: (result: Result, index: number) => void,
  ): Task<Result[]>;
  /** The threads or workers that no other branch has, and that can run the pipeline. At least one. */
  lanes?(pipeline: PipelineSource): Lanes;
}
