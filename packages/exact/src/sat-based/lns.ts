import {
  type Candidate,
  type Context,
  costOf,
  type Formula,
  type Incumbent,
  isSatisfied,
  type Task,
} from '@pincer/core';
import { Neighbourhood } from './neighbourhood.js';
import { Oll } from './oll.js';
import { Oracle } from './oracle.js';
import type { Tactic } from './tactic.js';

const FIRST_SIZE = 100;
/** A neighbourhood grows by this factor when it is solved, and shrinks by it when it is not. */
const SIZE_STEP = 1.15;
const WORK_PER_SOLVE = 1_000_000;
const MOST_SEEDS = 20;
const OLL_OPTIONS = {
  stratify: true,
  harden: true,
  minimize: false,
  exhaust: false,
  groups: false,
};

/** Large-neighbourhood search: frees variables around a false soft clause, and runs OLL on them. */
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
      const part = neighbourhood.restrict();
      const setUp = 2000 + neighbourhood.work + formula.clauseCount - formula.hardCount;
      yield setUp;
      spent += setUp + (yield* this.improve(part, neighbourhood, best));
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
  private *improve(part: Formula, neighbourhood: Neighbourhood, best: Candidate): Task<number> {
    const values = Uint8Array.from(
      neighbourhood.variables,
      (variable) => best.assignment[variable],
    );
    const cost = costOf(part, values) as bigint;
    // What is offered or proved about the part says nothing of the whole. A cost of 1 more keeps
    // hardening from cutting off the solutions that tie, by which the search drifts.
    const oracle = new Oracle({
      formula: part,
      random: this.context.random,
      best: { assignment: values, cost: cost + 1n, foundBy: this.name },
      offer: () => {},
      prove: () => {},
    });
    const isSolved = yield* this.solve(oracle);
    const step = isSolved ? SIZE_STEP : 1 / SIZE_STEP;
    this.size = Math.max(2, Math.min(this.size * step, this.context.formula.variableCount));
    const found = oracle.incumbent.best as Candidate;
    if (found.cost <= cost) {
      this.incumbent.keep(neighbourhood.lift(found.assignment), best.cost - cost + found.cost);
      this.incumbent.offer();
    }
    yield oracle.meter.take();
    return oracle.meter.total;
  }

  private *solve(oracle: Oracle): Task<boolean> {
    const { solver, context, meter } = oracle;
    yield* solver.addHardClauses(context.formula);
    solver.suggest((context.best as Candidate).assignment);
    const stopAt = meter.total + WORK_PER_SOLVE;
    for (const work of new Oll(oracle, OLL_OPTIONS).run()) {
      yield work;
      if (meter.total > stopAt) return false;
    }
    return true;
  }
}
