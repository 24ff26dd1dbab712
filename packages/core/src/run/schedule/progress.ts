import type { Budget } from '../../tasks/budget.js';

/** A search stagnates after this much work with no gain, or after as much as its last gain took. */
const LEAST_PATIENCE = 2_000_000;
const PATIENT_PASSES = 200;

/** A stage keeps its whole share for this much work, and a part of it however long it is idle. */
const TRIAL_WORK = 30_000_000;
const TRIAL_PASSES = 30;
const LEAST_SHARE = 0.06;
/** A bound this near to the best cost may close the gap in one step, so its stage keeps more. */
const NEAR_BOUND = 0.9;
const LEAST_SHARE_NEAR_PROOF = 0.5;

/** The policy that shifts a thread's shares towards the stages that make gains. */
export class Progress {
  private workAtLastGain = 0;
  private workAtLastLead = 0;

  /** `size` is the work of one pass over the formula. */
  constructor(
    private readonly budget: Budget,
    private readonly size: number,
  ) {}

  /** The stage has beaten its own best solution. */
  noteGain(): void {
    this.workAtLastGain = this.budget.spent;
  }

  /** The stage has done better than every stage, with a solution or with a bound. */
  noteLead(): void {
    this.workAtLastLead = this.budget.spent;
  }

  get isStagnant(): boolean {
    const patience = Math.max(LEAST_PATIENCE, PATIENT_PASSES * this.size, this.workAtLastGain);
    return this.budget.spent - this.workAtLastGain > patience;
  }

  /**
   * The part of its share that it has earned. It falls once it has been idle for two thirds of its work.
   * `proven` is the part of the best cost that this stage's own bound has reached.
   */
  earnedShare(proven: number): number {
    const least = proven >= NEAR_BOUND ? LEAST_SHARE_NEAR_PROOF : LEAST_SHARE;
    const earned = Math.max(TRIAL_WORK, TRIAL_PASSES * this.size, 3 * this.workAtLastLead);
    return Math.min(1, Math.max(least, (earned / this.budget.spent) ** 2));
  }
}
