import { type Assignment, type Candidate, isSatisfied, negate, type Task } from '@pincer/core';
import { type Oracle, SOFT_BATCH } from './oracle.js';

/** Sort keys hold a target's index in their low part. No batch of soft clauses is this large. */
const INDEX_RANGE = 2 ** 20;
const KEY_STEPS_PER_DOUBLING = 1024;

/** The soft literals of an oracle by index, for searches that steer its decisions. */
export class Targets {
  private constructor(
    readonly oracle: Oracle,
    readonly literals: Int32Array,
    readonly weights: Float64Array,
    /** A soft clause that each literal stands for. */
    private readonly clauses: Int32Array,
  ) {}

  /** All the soft clauses, which must fit in one batch. */
  static *load(oracle: Oracle): Task<Targets> {
    const { softs } = oracle;
    const clauses: number[] = [];
    yield* oracle.loadSofts((clause) => {
      if (clauses.length < softs.size) clauses.push(clause);
    });
    const weights = Float64Array.from(softs.values(), Number);
    return new Targets(oracle, Int32Array.from(softs.keys()), weights, Int32Array.from(clauses));
  }

  /**
   * One batch out of more soft clauses, from a random one on. Up to half of it is kept for those that
   * the best solution breaks, wherever they are.
   */
  static *sample(oracle: Oracle): Task<Targets> {
    const { formula, random } = oracle.context;
    const { hardCount, clauseCount, starts } = formula;
    const { assignment } = oracle.incumbent.best as Candidate;
    const softCount = clauseCount - hardCount;
    const first = random.below(softCount);
    const clauses: number[] = [];
    const literals: number[] = [];
    for (let i = 0; i < softCount && clauses.length < SOFT_BATCH; i++) {
      const clause = hardCount + ((first + i) % softCount);
      if (oracle.meter.add(3)) yield oracle.meter.take();
      if (i >= SOFT_BATCH / 2 && isSatisfied(formula, clause, assignment)) continue;
      const own = formula.literals.subarray(starts[clause], starts[clause + 1]);
      clauses.push(clause);
      literals.push(own.length === 1 ? own[0] : oracle.addSelector(own));
      oracle.meter.add(30);
    }
    const weights = Float64Array.from(clauses, (clause) => formula.weights[clause]);
    return new Targets(oracle, Int32Array.from(literals), weights, Int32Array.from(clauses));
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
