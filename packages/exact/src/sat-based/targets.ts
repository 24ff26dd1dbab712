import { type Assignment, isSatisfied, negate, type Task } from '@pincer/core';
import type { Oracle } from './oracle.js';

/** Sort keys hold a target's index in their low part. No batch of soft clauses is this large. */
const INDEX_RANGE = 2 ** 20;
const KEY_STEPS_PER_DOUBLING = 1024;

/** The soft literals of an oracle by index, for searches that steer its decisions. */
export class Targets {
  readonly literals: Int32Array;
  readonly weights: Float64Array;

  private constructor(
    readonly oracle: Oracle,
    /** A soft clause that each literal stands for. */
    private readonly clauses: Int32Array,
  ) {
    this.literals = Int32Array.from(oracle.softs.keys());
    this.weights = Float64Array.from(oracle.softs.values(), Number);
  }

  static *load(oracle: Oracle): Task<Targets> {
    const clauses: number[] = [];
    yield* oracle.loadSofts((clause) => {
      if (clauses.length < oracle.softs.size) clauses.push(clause);
    });
    return new Targets(oracle, Int32Array.from(clauses));
  }

  holds(index: number, assignment: Assignment): boolean {
    return isSatisfied(this.oracle.context.formula, this.clauses[index], assignment);
  }

  /**
   * The indices from the heaviest to the lightest, with each weight scaled by up to 2^`noise`. Among
   * equal weights, those that hold in `favoured` come first.
   */
  rank(noise: number, favoured?: Assignment): Int32Array {
    const { context, meter } = this.oracle;
    const keys = this.weights.map((weight, index) => {
      const lead = favoured && this.holds(index, favoured) ? 1 : 0;
      const doublings = Math.log2(weight) + noise * (lead + context.random.float());
      return Math.floor(doublings * KEY_STEPS_PER_DOUBLING) * INDEX_RANGE + index;
    });
    keys.sort().reverse();
    meter.add(50 + 20 * keys.length);
    return new Int32Array(keys.map((key) => key % INDEX_RANGE));
  }

  /** Solution-guided phases. With `isOptimistic`, the targets are still tried as true (TORC). */
  forcePolarities(assignment: Assignment, isOptimistic: boolean): void {
    const { literals } = this;
    const { solver, meter } = this.oracle;
    solver.preferAll(assignment);
    for (let index = 0; index < literals.length; index++) {
      const isWanted = isOptimistic || this.holds(index, assignment);
      solver.prefer(isWanted ? literals[index] : negate(literals[index]));
    }
    meter.add(2 * literals.length);
  }

  /** Target score bump (TSB): they are decided first, in this order, those that hold foremost. */
  bumpScores(order: Int32Array, assignment: Assignment): void {
    const { solver, meter } = this.oracle;
    for (const holding of [false, true]) {
      for (let i = order.length - 1; i >= 0; i--) {
        if (this.holds(order[i], assignment) === holding)
          solver.prioritize(this.literals[order[i]]);
      }
    }
    meter.add(2 * order.length);
  }
}
