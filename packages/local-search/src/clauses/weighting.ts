import {
  type Assignment,
  type Context,
  Incumbent,
  isSatisfied,
  prepareOccurrences,
  type Task,
} from '@pincer/core';
import { Decimation } from './decimation.js';
import { randomize } from './random-assignment.js';
import { ScoredState } from './scored-state.js';
import { WeightedWalk } from './weighted-walk.js';

/** A try ends after this many flips for each variable with no gain. */
const PATIENCE = 200;
const LEAST_PATIENCE = 100_000;
const PATIENCE_GROWTH = 1.2;
/**
 * A walk lasts this many passes over the formula before it moves to another stage's better solution.
 * The wait grows with each move, so that a walk that is often overtaken has time to catch up.
 */
const FIRST_WAIT = 20;
const WAIT_GROWTH = 1.5;

/** A series of tries, each a walk with fresh penalties. */
class Tries {
  private readonly state: ScoredState;
  private readonly incumbent: Incumbent;
  private readonly walk: WeightedWalk;
  private decimation: Decimation | undefined;
  private count = 0;
  private wait = FIRST_WAIT;

  constructor(private readonly context: Context) {
    this.state = new ScoredState(context.formula);
    this.incumbent = new Incumbent(context);
    this.walk = new WeightedWalk(this.state, this.incumbent, context.random);
  }

  *run(start: Assignment | undefined): Task<Assignment> {
    let next = start;
    while (this.ownCost() > 0) {
      const knownCost = Math.min(this.ownCost(), this.boardCost());
      yield* this.walk.begin(next ?? (yield* this.decimate()), knownCost);
      this.count++;
      next = yield* this.runTry();
    }
    return this.incumbent.assignment;
  }

  /** Returns the assignment from which the next try should start, if there is one. */
  private *runTry(): Task<Assignment | undefined> {
    const { context, state, incumbent, walk } = this;
    const { variableCount, literals } = context.formula;
    const patience =
      (LEAST_PATIENCE + PATIENCE * variableCount) * PATIENCE_GROWTH ** Math.sqrt(this.count);
    let spent = 0;
    while (state.flips < walk.lastGain + patience) {
      walk.advance();
      const work = state.meter.take() + incumbent.offer();
      context.note({ flips: state.flips, tries: this.count });
      if (this.ownCost() === 0) return undefined;
      yield work;
      spent += work;
      const { best } = context;
      if (best && this.boardCost() < this.ownCost() && spent > this.wait * literals.length) {
        this.wait *= WAIT_GROWTH;
        spent = 0;
        yield* walk.moveTo(best.assignment);
      }
      if (walk.isOutdated(this.ownCost())) break;
    }
    return this.count % 2 === 1 && incumbent.cost < Infinity ? incumbent.assignment : undefined;
  }

  /** Without the formula's constant, as is `boardCost`. */
  private ownCost(): number {
    const { cost } = this.incumbent;
    return cost === Infinity ? cost : Number(BigInt(cost) - this.context.formula.constant);
  }

  private boardCost(): number {
    const { best, formula } = this.context;
    return best ? Number(best.cost - formula.constant) : Infinity;
  }

  /** Encodings leave most of their variables false, so half of the tries lean that way. */
  private decimate(): Task<Assignment> {
    const { formula, random } = this.context;
    const guide = new Uint8Array(formula.variableCount);
    this.decimation ??= new Decimation(formula, random);
    return this.decimation.build(random.below(2) === 0 ? guide : randomize(guide, random));
  }
}

/** All false or all true is often a solution, and that answer need not wait for any set-up. */
function* offerPlainGuess(context: Context): Task {
  const { formula } = context;
  const guess = new Uint8Array(formula.variableCount);
  for (const value of [0, 1]) {
    guess.fill(value);
    let clause = 0;
    while (clause < formula.hardCount && isSatisfied(formula, clause, guess)) clause++;
    if (clause < formula.hardCount) continue;
    context.offer(guess);
    yield formula.clauseCount;
    return;
  }
}

export function* search(context: Context, start?: Assignment): Task<Assignment> {
  const first = start ?? context.best?.assignment;
  if (!first) yield* offerPlainGuess(context);
  yield* prepareOccurrences(context.formula);
  return yield* new Tries(context).run(first);
}
