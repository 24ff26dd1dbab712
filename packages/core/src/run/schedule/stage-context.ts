import type {
  Context,
  Lemma,
  Limits,
  Link,
  Solution,
  Subproblem,
  SubproblemOptions,
} from '../../contracts/context.js';
import type { Lanes } from '../../contracts/lanes.js';
import type { ProofLog } from '../../contracts/proof-log.js';
import type { Result } from '../../contracts/result.js';
import { type Formula, sizeOf } from '../../formula/formula.js';
import type { Assignment } from '../../formula/literal.js';
import type { PipelineSource } from '../../pipeline/pipeline.js';
import { createRandom, deriveSeed, type Random } from '../../random.js';
import type { Task } from '../../tasks/task.js';
import { solveAll } from '../remote/solve-all.js';
import { openLanes } from '../remote/subproblem-lanes.js';
import { Progress } from './progress.js';
import type { Scope } from './scope.js';
import { solveChild } from './solve-child.js';

export class StageContext implements Context {
  readonly formula: Formula;
  readonly metrics: Record<string, number> = {};
  readonly progress: Progress;
  hasNewMetrics = false;
  private stream: Random | undefined;
  private ownBestCost = Infinity;

  /** `scope.budget` is the stage's own. */
  constructor(
    private readonly name: string,
    private readonly scope: Scope,
    readonly proof?: ProofLog,
  ) {
    this.formula = scope.board.formula;
    this.progress = new Progress(scope.budget, sizeOf(this.formula));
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

  offer(assignment: Assignment, claimedCost?: number): void {
    const { board } = this.scope;
    const costToBeat = Number(board.best?.cost ?? Infinity);
    let cost = claimedCost;
    if (cost === undefined) cost = Number(board.check(assignment, this.name) ?? Infinity);
    else board.claim(assignment, cost, this.name);
    if (cost < costToBeat) this.progress.noteLead();
    if (cost >= this.ownBestCost) return;
    this.ownBestCost = cost;
    this.progress.noteGain();
  }

  prove(lowerBound: bigint | 'infeasible', below?: bigint): void {
    const before = this.lowerBound;
    this.scope.board.prove(lowerBound, below, this.name);
    if (this.lowerBound > before && !this.isProofFar) this.progress.noteLead();
  }

  get earnedShare(): number {
    const proven = this.scope.board.provedBy === this.name ? this.provenPart : 0;
    return this.progress.earnedShare(proven, this.isProofFar);
  }

  /** A bound that has not come half way is unlikely to get there, however often it rises. */
  private get isProofFar(): boolean {
    return this.best !== undefined && this.provenPart < 0.5;
  }

  /** How far the bound has come, from the formula's constant to the best cost. */
  private get provenPart(): number {
    const { best, lowerBound, formula } = this;
    if (!best) return 0;
    if (lowerBound >= best.cost) return 1;
    return Number(lowerBound - formula.constant) / Number(best.cost - formula.constant);
  }

  get exchangeLemmas(): Context['exchangeLemmas'] {
    const log = this.scope.board.lemmas;
    if (!log) return undefined;
    return (lemmas: readonly Lemma[]) => {
      log.add(lemmas, this, this.name);
      return log.readNew(this);
    };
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
      this.progress.noteGain();
      this.progress.noteLead();
    }
    return result;
  }

  solveAll(
    subproblems: readonly Subproblem[],
    onSolved?: (result: Result, index: number) => void,
  ): Task<Result[]> {
    return solveAll(subproblems, this.reseeded(), onSolved);
  }

  lanes(pipeline: PipelineSource): Lanes {
    const { run, freeLanes = 1 } = this.scope;
    const owner = { name: this.name, onSolved: () => this.progress.noteLead() };
    return openLanes(run.plan(pipeline).plugins, this.scope, freeLanes, owner);
  }

  private reseeded(): Scope {
    return { ...this.scope, seed: this.random.bits() };
  }
}
