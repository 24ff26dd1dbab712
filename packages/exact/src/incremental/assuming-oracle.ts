import { isTrue, type Meter, type Task } from '@pincer/core';
import type { Answer, SatSolver, SolveLimits } from '@pincer/sat';
import type { Softs } from '../sat-based/oracle.js';
import type { ClauseBase, Model } from './clause-base.js';

const RECENT_MODELS = 128;
const RECENT_BYTES = 2 ** 25;

/** The SAT solver as one call sees it: always under the user's assumptions. */
export class AssumingOracle {
  readonly solver: SatSolver;
  readonly meter: Meter;
  readonly assumed: ReadonlySet<number>;
  /** The cheapest model so far that keeps the assumptions. */
  best: { readonly model: Model; readonly cost: bigint } | undefined;
  /** The model of the last satisfiable answer. */
  model: Model | undefined;
  /** The user's assumptions that the last refutation used. */
  conditions: readonly number[] = [];
  private readonly recent: Model[] = [];

  constructor(
    private readonly base: ClauseBase,
    readonly softs: Softs,
    assumptions: readonly number[],
  ) {
    this.solver = base.solver;
    this.meter = base.meter;
    this.assumed = new Set(assumptions);
  }

  /** Takes a model of the hard clauses, if it keeps the assumptions and is the cheapest. */
  offer(model: Model): void {
    if (!this.keeps(model, [...this.assumed])) return;
    const cost = this.base.costOf(model);
    if (!this.best || cost < this.best.cost) this.best = { model, cost };
  }

  *solve(literals: ArrayLike<number>, limits?: SolveLimits): Task<Answer> {
    const { solver, assumed, recent } = this;
    const wanted = Array.from(literals);
    // Minimising overlapping cores asks much that a recent model has already answered.
    this.model = recent.findLast((model) => this.keeps(model, wanted));
    if (this.model) return 'satisfiable';
    const answer = yield* solver.solve([...assumed, ...wanted], limits);
    if (answer === 'satisfiable') {
      this.model = this.base.readModel();
      this.offer(this.model);
      const room = Math.min(RECENT_MODELS, RECENT_BYTES / solver.variableCount);
      if (recent.push(this.model) > room) recent.shift();
    } else if (answer === 'unsatisfiable') {
      this.conditions = solver.core.filter((literal) => assumed.has(literal));
    }
    return answer;
  }

  /** Whether the literal is true in the model. One that was made after the model is not. */
  has({ values }: Model, literal: number): boolean {
    return literal < 2 * values.length && isTrue(values, literal);
  }

  private keeps(model: Model, literals: readonly number[]): boolean {
    const broken = literals.findIndex((literal) => !this.has(model, literal));
    this.meter.add(1 + (broken < 0 ? literals.length : broken));
    return broken < 0;
  }
}
