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
const LEAST_WORK = 1_500_000;
const MOST_WORK = 10_000_000;
const WORK_AFTER_GAIN = 0.7;
const WORK_AFTER_MISS = 1.01;
/** After this many turns with no new best, it may follow worse solutions out of a local optimum. */
const PATIENCE = 100;
/** One turn in this many then favours a false clause, and one in so many returns to the best. */
const KICK_PERIOD = 2;
const RETURN_PERIOD = 40;

/**
 * Large neighbourhood search: frees some variables of a good solution, and solves for them
 * (Hickey and Bacchus, "Large Neighbourhood Search for Anytime MaxSAT Solving").
 */
export class Lns implements Tactic {
  readonly name: string;
  private size: number;
  private work = LEAST_WORK;
  private idleTurns = 0;
  private current: Candidate | undefined;
  private bestCost: bigint | undefined;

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
    const { formula, random } = context;
    const { variableCount } = formula;
    const softCount = formula.clauseCount - formula.hardCount;
    const current = this.catchUp();
    const seeds = this.drawSeeds(current);
    const neighbourhood = yield* this.relaxation.relax(current.assignment, seeds, this.size);
    const { variables } = neighbourhood;
    const start = new Uint8Array(variables.length).map((_, i) => current.assignment[variables[i]]);
    // Only the start breaks this clause, so a solution that ties beats it, and the search drifts.
    const differs = new Int32Array(start).map((value, place) => literalOf(place, value === 1));
    const builder = new FormulaBuilder(start.length).addSoft(differs, 1);
    const isKick = this.idleTurns > PATIENCE && random.below(KICK_PERIOD) === 0;
    const part = neighbourhood.restrict(builder, isKick ? seeds[0] : undefined);
    yield 2000 + neighbourhood.work + 8 * part.literals.length + 2 * (variableCount + softCount);
    const limits = { work: Math.round(this.work) };
    const result = yield* context.solve(part, PIPELINE, undefined, { start, limits });
    const found = result.solution as Candidate;
    if (found.cost < softCostOf(part, start)) {
      const assignment = neighbourhood.lift(found.assignment);
      this.current = { assignment, cost: softCostOf(formula, assignment) };
      incumbent.keep(assignment, this.current.cost);
      incumbent.offer();
    }
    const hasGained = (this.current as Candidate).cost < current.cost;
    this.idleTurns++;
    const step = result.status === 'optimal' ? SIZE_AFTER_SOLVED : SIZE_AFTER_UNSOLVED;
    this.size = Math.max(2, Math.min(this.size * step, variableCount));
    const work = this.work * (hasGained ? WORK_AFTER_GAIN : WORK_AFTER_MISS);
    this.work = Math.max(LEAST_WORK, Math.min(work, MOST_WORK));
  }

  /** The solution to work from, which is the best one while that keeps improving. */
  private catchUp(): Candidate {
    const best = this.incumbent.best as Candidate;
    if (best.cost !== this.bestCost) this.idleTurns = 0;
    this.bestCost = best.cost;
    const returns = this.idleTurns <= PATIENCE || this.context.random.below(RETURN_PERIOD) === 0;
    if (returns || !this.current) this.current = best;
    return this.current;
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
