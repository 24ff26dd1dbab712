import type { Budget } from '../../tasks/budget.js';

/** A search stagnates after this much work with no gain, or after as much as its last gain took. */
const LEAST_PATIENCE = 2_000_000;
const PATIENT_PASSES = 200;

/** A stage keeps its whole share for this much work, and a part of it however long it is idle. */
const TRIAL_WORK = 30_000_000;
const TRIAL_PASSES = 30;
const LEAST_SHARE = 0.06;
/** After a lead, it may go on for a multiple of its work so far. One lead may be luck, so that grows. */
const PATIENCE_PER_LEAD = 1 / 6;
const MOST_PATIENCE = 3;
/** While no proof is in sight, a stage that goes on leading gets up to this many times its share. */
const MOST_BOOST = 3;

/** The policy that shifts a thread's shares towards the stages that make gains. */
export class Progress {
  private workAtLastGain = 0;
  private workAtLastLead = 0;
  private leads = 0;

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
    this.leads++;
  }

  get isStagnant(): boolean {
    const patience = Math.max(LEAST_PATIENCE, PATIENT_PASSES * this.size, this.workAtLastGain);
    return this.budget.spent - this.workAtLastGain > patience;
  }

  /**
   * The part of its share that it has earned. `proven` is the part of the best cost that this stage's
   * own bound has reached. The smaller the gap, the less the others can gain, and the nearer a proof.
   */
  earnedShare(proven: number, isProofFar: boolean): number {
    const record = Math.min(PATIENCE_PER_LEAD * this.leads, this.workAtLastLead / TRIAL_WORK);
    const most = isProofFar ? Math.min(MOST_BOOST, Math.max(1, record)) : 1;
    const patience = Math.min(MOST_PATIENCE, 1 + PATIENCE_PER_LEAD * this.leads);
    const earned = Math.max(TRIAL_WORK, TRIAL_PASSES * this.size, patience * this.workAtLastLead);
    return Math.min(most, Math.max(LEAST_SHARE / (1 - proven), (earned / this.budget.spent) ** 3));
  }
}
