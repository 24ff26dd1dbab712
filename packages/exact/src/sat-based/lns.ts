import {
  type Candidate,
  type Context,
  FormulaBuilder,
  type Incumbent,
  isSatisfied,
  literalOf,
  softCostOf,
  type Task,
} from '@pincer/core';
import { Neighbourhood } from './neighbourhood.js';
import type { Tactic } from './tactic.js';

const FIRST_SIZE = 100;
/** A neighbourhood grows by this factor when it is solved, and shrinks by it when it is not. */
const SIZE_STEP = 1.15;
const MOST_SEEDS = 20;
const PIPELINE = 'core-guided(minimize=false, exhaust=false, groups=false)';
const LIMITS = { work: 1_000_000 };

/**
 * Large neighbourhood search: frees variables around a false soft clause, and solves for them
 * (Hickey and Bacchus, "Large Neighbourhood Search for Anytime MaxSAT Solving").
 */
export class Lns implements Tactic {
  readonly name = 'local';
  private size = FIRST_SIZE;

  constructor(
    private readonly context: Context,
    private readonly incumbent: Incumbent,
  ) {}

  *turn(budget: number): Task {
    const { formula, random } = this.context;
    for (let spent = 0; spent < budget; ) {
      const best = this.incumbent.best as Candidate;
      const seeds = this.listFalse(best);
      if (seeds.length === 0) return;
      const neighbourhood = new Neighbourhood(formula, best.assignment);
      for (let i = 0; i < MOST_SEEDS && neighbourhood.variables.length < this.size; i++) {
        neighbourhood.grow(seeds[random.below(seeds.length)], this.size, random);
      }
      spent += yield* this.improve(neighbourhood, best);
    }
  }

  private listFalse({ assignment }: Candidate): number[] {
    const { formula } = this.context;
    const clauses: number[] = [];
    for (let clause = formula.hardCount; clause < formula.clauseCount; clause++) {
      if (!isSatisfied(formula, clause, assignment)) clauses.push(clause);
    }
    return clauses;
  }

  /** Returns the work that it has yielded. */
  private *improve(neighbourhood: Neighbourhood, best: Candidate): Task<number> {
    const { context, incumbent } = this;
    const { variableCount, clauseCount, hardCount } = context.formula;
    const { variables } = neighbourhood;
    const start = Uint8Array.from(variables, (variable) => best.assignment[variable]);
    // Only the start breaks this clause, so a solution that ties beats it, and the search drifts.
    const differs = Array.from(start, (value, place) => literalOf(place, value === 1));
    const part = neighbourhood.restrict(new FormulaBuilder(start.length).addSoft(differs, 1));
    const setUp = 2000 + neighbourhood.work + clauseCount - hardCount;
    yield setUp;
    const result = yield* context.solve(part, PIPELINE, undefined, { start, limits: LIMITS });
    const step = result.status === 'optimal' ? SIZE_STEP : 1 / SIZE_STEP;
    this.size = Math.max(2, Math.min(this.size * step, variableCount));
    const found = result.solution as Candidate;
    const gain = softCostOf(part, start) - 1n - found.cost;
    if (gain >= 0n) incumbent.keep(neighbourhood.lift(found.assignment), best.cost - gain);
    incumbent.offer();
    return setUp + result.work;
  }
}
