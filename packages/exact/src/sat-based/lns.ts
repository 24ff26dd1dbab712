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
import type { Relaxation } from './relaxations.js';
import type { Tactic } from './tactic.js';

/** A neighbourhood left unsolved seldom gains anything, so these make that one in four. */
const SIZE_AFTER_SOLVED = 1.08;
const SIZE_AFTER_UNSOLVED = 0.8;
const SEEDS = 20;
const PIPELINE = 'core-guided(minimize=false, exhaust=false, groups=false)';
/** The work for one neighbourhood is small while gains come easily, and grows while none does. */
const LEAST_WORK = 300_000;
const MOST_WORK = 10_000_000;
const WORK_AFTER_GAIN = 0.7;
const WORK_AFTER_MISS = 1.03;

/**
 * Large neighbourhood search: frees some variables of the best solution, and solves for them
 * (Hickey and Bacchus, "Large Neighbourhood Search for Anytime MaxSAT Solving").
 */
export class Lns implements Tactic {
  readonly name: string;
  private size: number;
  private work = LEAST_WORK;

  constructor(
    private readonly context: Context,
    private readonly incumbent: Incumbent,
    private readonly relaxation: Relaxation,
  ) {
    this.name = relaxation.name;
    this.size = relaxation.firstSize;
  }

  /** A turn is one neighbourhood. */
  *turn(): Task {
    const { context, incumbent } = this;
    const { variableCount, clauseCount, hardCount } = context.formula;
    const best = incumbent.best as Candidate;
    const seeds = this.drawSeeds(best);
    const neighbourhood = yield* this.relaxation.relax(best.assignment, seeds, this.size);
    const start = Uint8Array.from(neighbourhood.variables, (variable) => best.assignment[variable]);
    // Only the start breaks this clause, so a solution that ties beats it, and the search drifts.
    const differs = Array.from(start, (value, place) => literalOf(place, value === 1));
    const part = neighbourhood.restrict(new FormulaBuilder(start.length).addSoft(differs, 1));
    yield 2000 + neighbourhood.work + clauseCount - hardCount;
    const limits = { work: Math.round(this.work) };
    const result = yield* context.solve(part, PIPELINE, undefined, { start, limits });
    const found = result.solution as Candidate;
    const gain = softCostOf(part, start) - 1n - found.cost;
    if (gain >= 0n) incumbent.keep(neighbourhood.lift(found.assignment), best.cost - gain);
    incumbent.offer();
    const step = result.status === 'optimal' ? SIZE_AFTER_SOLVED : SIZE_AFTER_UNSOLVED;
    this.size = Math.max(2, Math.min(this.size * step, variableCount));
    const work = this.work * (gain > 0n ? WORK_AFTER_GAIN : WORK_AFTER_MISS);
    this.work = Math.max(LEAST_WORK, Math.min(work, MOST_WORK));
  }

  /** Some false soft clauses, each the heavier of two. */
  private drawSeeds({ assignment }: Candidate): number[] {
    const { formula, random } = this.context;
    const clauses: number[] = [];
    for (let clause = formula.hardCount; clause < formula.clauseCount; clause++) {
      if (!isSatisfied(formula, clause, assignment)) clauses.push(clause);
    }
    const draw = (): number => clauses[random.below(clauses.length)];
    return Array.from({ length: Math.min(SEEDS, clauses.length) }, () => {
      const [one, other] = [draw(), draw()];
      return formula.weights[one] >= formula.weights[other] ? one : other;
    });
  }
}
