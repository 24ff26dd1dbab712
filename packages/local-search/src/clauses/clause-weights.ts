import { overClauses, type Task } from '@pincer/core';
import { IndexSet } from './index-set.js';
import type { ScoredState } from './scored-state.js';

/** Penalties are whole numbers. This one is a hard clause's first, and the unit of all others. */
const UNIT = 2 ** 16;
const HARD_STEP = 5 * UNIT;
const SPB_STEP = 2;
const SPB_GROWTH = 1.001;
/** A new SPB weight costs a pass over the soft clauses, so it waits to grow by this much. */
const SPB_BATCH = 1.02;
/** Beyond this, hard clauses take too long to catch up. */
const GREATEST_SPB_WEIGHT = 1e6;
/** The part of a soft clause's own raises that outlasts a smoothing. */
const SMOOTHING_FACTOR = 0.7;
/** A smoothing takes off this much SPB weight as well, so that a raise reaches 0. */
const SMOOTHING_STEP = 0.1;

/**
 * Dynamic clause weighting. A clause's dynamic weight is called its penalty, to tell it from the
 * formula's weight. A hard clause gains each time it is false at a local optimum. A soft clause's
 * penalty is its weight, relative to the mean, times the sum of two parts:
 *
 * - the weight of the soft-conflict pseudo-Boolean (SPB) constraint, which grows while the cost is
 *   no better than the best (Zheng, Chen, Li and He, "Rethinking the soft conflict pseudo Boolean
 *   constraint on MaxSAT local search solvers");
 * - raises of its own, which smoothing takes back.
 */
export class ClauseWeights {
  hasHard = false;
  private spbWeight = 0;
  private appliedSpbWeight = 0;
  /** From a weight to its penalty at an SPB weight of 1. */
  private scale = 0;
  private readonly soft: Int32Array;
  private softCount = 0;
  /** What each soft clause's own raises add to its penalty. */
  private readonly raises: Float64Array;
  private readonly raised: IndexSet;

  constructor(private readonly state: ScoredState) {
    const { clauseCount, hardCount } = state.formula;
    this.soft = new Int32Array(clauseCount - hardCount);
    this.raises = new Float64Array(clauseCount - hardCount);
    this.raised = new IndexSet(clauseCount - hardCount);
  }

  get isSaturated(): boolean {
    return this.spbWeight > GREATEST_SPB_WEIGHT;
  }

  /** Sets the first penalties. The state must be loaded afterwards. */
  *reset(): Task {
    const { formula, falsified, penalties } = this.state;
    const { hardCount, clauseCount, weights } = formula;
    let total = 0;
    this.softCount = 0;
    penalties.fill(UNIT);
    const listSoft = (from: number, to: number): void => {
      for (let clause = from; clause < to; clause++) {
        if (falsified.isHard(clause)) continue;
        this.soft[this.softCount++] = clause;
        total += weights[clause];
      }
    };
    yield* overClauses(formula, listSoft, hardCount);
    this.hasHard = this.softCount < clauseCount;
    this.scale = (UNIT * this.softCount) / total;
    // Hard clauses come first: soft ones count for nothing until the walk meets a solution.
    this.spbWeight = this.hasHard ? 0 : 1;
    this.appliedSpbWeight = this.spbWeight;
    for (let i = 0; i < this.softCount; i++) {
      penalties[this.soft[i]] = this.penaltyAt(this.soft[i], this.spbWeight);
    }
    this.raises.fill(0);
    this.raised.size = 0;
  }

  raiseFalseHard(): void {
    const { items, size } = this.state.falsified.hard;
    for (let i = 0; i < size; i++) this.state.addPenalty(items[i], HARD_STEP);
  }

  raiseSpbWeight(): void {
    if (this.isSaturated) return;
    this.spbWeight = SPB_GROWTH * (this.spbWeight + SPB_STEP);
    if (this.spbWeight < SPB_BATCH * this.appliedSpbWeight) return;
    for (let i = 0; i < this.softCount; i++) {
      const clause = this.soft[i];
      const before = this.penaltyAt(clause, this.appliedSpbWeight);
      this.state.addPenalty(clause, this.penaltyAt(clause, this.spbWeight) - before);
    }
    this.appliedSpbWeight = this.spbWeight;
  }

  /** Raises one soft clause as `step` more SPB weight would. */
  raiseSoft(clause: number, step: number): void {
    const index = clause - this.state.formula.hardCount;
    const change = this.penaltyAt(clause, step);
    if (this.raises[index] === 0) this.raised.add(index);
    this.raises[index] += change;
    this.state.addPenalty(clause, change);
  }

  smooth(): void {
    const { raises, raised, state } = this;
    for (let i = raised.size - 1; i >= 0; i--) {
      const index = raised.items[i];
      const clause = state.formula.hardCount + index;
      const left = Math.max(
        0,
        Math.floor(SMOOTHING_FACTOR * raises[index]) - this.penaltyAt(clause, SMOOTHING_STEP),
      );
      state.addPenalty(clause, left - raises[index]);
      raises[index] = left;
      if (left === 0) raised.remove(index);
    }
  }

  private penaltyAt(clause: number, spbWeight: number): number {
    return Math.ceil(this.scale * spbWeight * this.state.formula.weights[clause]);
  }
}
