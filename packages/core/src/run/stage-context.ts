import type {
  Context,
  Limits,
  Link,
  Solution,
  Subproblem,
  SubproblemOptions,
} from '../contracts/context.js';
import type { Formula } from '../formula/formula.js';
import type { Assignment } from '../formula/literal.js';
import type { PipelineSource } from '../pipeline/pipeline.js';
import { createRandom, deriveSeed, type Random } from '../random.js';
import type { Task } from '../task.js';
import type { Result } from './result.js';
import type { Scope } from './scope.js';
import { solveAll } from './solve-all.js';
import { solveChild } from './solve-child.js';

/** A search stagnates after this much work with no gain, or after as much as its last gain took. */
const LEAST_PATIENCE = 2_000_000;
const PATIENT_PASSES = 200;

/** A stage keeps its whole share for this much work, and a part of it however long it is idle. */
const TRIAL_WORK = 40_000_000;
const TRIAL_PASSES = 30;
const LEAST_VIGOUR = 0.25;

export class StageContext implements Context {
  readonly formula: Formula;
  readonly metrics: Record<string, number> = {};
  hasNewMetrics = false;
  private stream: Random | undefined;
  private ownBestCost = Infinity;
  private workAtLastGain = 0;
  /** When it last did better than every stage, with a solution or with a bound. */
  private workAtLastLead = 0;

  /** `scope.budget` is the stage's own. */
  constructor(
    private readonly name: string,
    private readonly scope: Scope,
  ) {
    this.formula = scope.board.formula;
  }

  get random(): Random {
    this.stream ??= createRandom(deriveSeed(this.scope.seed, this.scope.path));
    return this.stream;
  }

  get best(): Solution | undefined {
    return this.scope.board.best;
  }

  get lowerBound(): bigint {
    return this.scope.board.lowerBound;
  }

  get remaining(): Limits {
    return this.scope.budget.remaining;
  }

  get isStagnant(): boolean {
    const patience = Math.max(
      LEAST_PATIENCE,
      PATIENT_PASSES * this.formula.literals.length,
      this.workAtLastGain,
    );
    return this.scope.budget.spent - this.workAtLastGain > patience;
  }

  /** The part of its share that it has earned. It falls once it has been idle for half its work. */
  get vigour(): number {
    const earned = Math.max(
      TRIAL_WORK,
      TRIAL_PASSES * this.formula.literals.length,
      2 * this.workAtLastLead,
    );
    return Math.min(1, Math.max(LEAST_VIGOUR, earned / this.scope.budget.spent));
  }

  offer(assignment: Assignment, claimedCost?: number): void {
    const { board, budget } = this.scope;
    const costToBeat = Number(board.best?.cost ?? Infinity);
    let cost = claimedCost;
    if (cost === undefined) cost = Number(board.check(assignment, this.name) ?? Infinity);
    else board.claim(assignment, cost, this.name);
    if (cost < costToBeat) this.workAtLastLead = budget.spent;
    if (cost >= this.ownBestCost) return;
    this.ownBestCost = cost;
    this.workAtLastGain = budget.spent;
  }

  prove(lowerBound: bigint | 'infeasible', below?: bigint): void {
    const before = this.lowerBound;
    this.scope.board.prove(lowerBound, below, this.name);
    if (this.lowerBound > before) this.workAtLastLead = this.scope.budget.spent;
  }

  note(metrics: Record<string, number>): void {
    Object.assign(this.metrics, metrics);
    this.hasNewMetrics = true;
  }

  *solve(
    formula: Formula,
    pipeline: PipelineSource,
    link?: Link,
    options?: SubproblemOptions,
  ): Task<Result> {
    const before = this.best;
    const connection = link && { link, creditTo: this.name };
    const result = yield* solveChild(
      { formula, pipeline, ...options },
      this.reseeded(),
      connection,
    );
    if (this.best !== before && this.best?.foundBy === this.name) {
      this.workAtLastGain = this.scope.budget.spent;
      this.workAtLastLead = this.workAtLastGain;
    }
    return result;
  }

  solveAll(subproblems: readonly Subproblem[]): Task<Result[]> {
    return solveAll(subproblems, this.reseeded());
  }

  private reseeded(): Scope {
    return { ...this.scope, seed: this.random.bits() };
  }
}
