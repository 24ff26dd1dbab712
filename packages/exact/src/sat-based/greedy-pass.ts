import type { Task } from '@pincer/core';
import type { Candidate } from './incumbent.js';
import { Patience } from './patience.js';
import type { Tactic } from './tactic.js';
import type { Targets } from './targets.js';

/** Enough to shuffle equal weights, and little more. */
const TIE_NOISE = 0.05;

/**
 * Keeps each soft literal, from the heaviest down, that can hold with those kept so far (Nadel,
 * "Anytime Weighted MaxSAT with Improved Polarity Selection and Bit-Vector Optimization").
 */
export class GreedyPass implements Tactic {
  readonly name = 'greedy';
  private readonly patience: Patience;
  private order: Int32Array = new Int32Array(0);
  private position = 0;
  private passes = 0;
  private kept: number[] = [];
  /** A solution in which all of `kept` can hold. */
  private witness: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly targets: Targets,
    conflicts: number,
  ) {
    this.patience = new Patience(targets.oracle, conflicts);
  }

  *turn(budget: number): Task {
    const { targets } = this;
    const { oracle } = targets;
    const { solver } = oracle;
    const stopAt = solver.work + budget;
    let isLeaning = false;
    while (solver.work < stopAt) {
      if (solver.isSliceSpent) yield solver.takeWork();
      if (this.position === this.order.length) {
        this.beginPass();
        isLeaning = false;
      }
      const index = this.order[this.position++];
      this.kept.push(targets.literals[index]);
      solver.charge(4);
      if (targets.holds(index, this.witness)) continue;
      if (!isLeaning) {
        targets.leanOn(this.witness, true);
        targets.decideFirst(this.order, this.witness);
        isLeaning = true;
      }
      const answer = yield* this.patience.solve(this.kept);
      if (answer === 'satisfiable') {
        this.witness.set(oracle.model);
        targets.leanOn(this.witness, true);
      } else {
        this.kept.pop();
      }
    }
  }

  private beginPass(): void {
    const { incumbent, context } = this.targets.oracle;
    this.witness = (incumbent.best as Candidate).assignment.slice();
    // Every other pass gives up a soft literal that holds only for a heavier one.
    this.order =
      this.passes++ % 2 === 0
        ? this.targets.rank(TIE_NOISE, this.witness)
        : this.targets.rank(TIE_NOISE + 2 * context.random.float() ** 2);
    this.position = 0;
    this.kept = [];
  }
}
