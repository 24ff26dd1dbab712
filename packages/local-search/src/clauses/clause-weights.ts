import type { Task } from '@pincer/core';
import { overClauses } from '@pincer/core';
import { IndexSet } from './index-set.js';
import type { ScoredState } from './scored-state.js';

/** Penalties are whole numbers. This one is a hard clause's first, and the unit of all others. */
const UNIT = 2 ** 16;
const HARD_STEP = 5 * UNIT;
const PRESSURE_STEP = 2;
const PRESSURE_GROWTH = 1.001;
/** New pressure costs a pass over the soft clauses, so it waits until it has grown by this much. */
const PRESSURE_BATCH = 1.02;
/** Beyond this, hard clauses take too long to catch up. */
const GREATEST_PRESSURE = 1e6;
/** The part of a soft clause's own raises that outlasts a fading. */
const FADE = 0.7;
/** A fading takes off this much pressure as well, so that a raise reaches 0. */
const DRAIN = 0.1;

/**
 * The rules by which penalties change. A hard clause gains each time it is false at a local
 * minimum. A soft clause's penalty is its weight, relative to the mean, times the sum of two parts:
 *
 * - a pressure common to all, which grows while the cost is no better than the best (the
 *   soft-conflict weight of Zheng, Chen, Li and He, "Rethinking the soft conflict pseudo Boolean
 *   constraint on MaxSAT local search solvers");
 * - raises of its own, which fade.
 */
export class ClauseWeights {
  hasHard = false;
  private pressure = 0;
  private appliedPressure = 0;
  /** From a weight to its penalty at a pressure of 1. */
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

  get isWorn(): boolean {
    return this.pressure > GREATEST_PRESSURE;
  }

  /** Sets the first penalties. The state must be loaded afterwards. */
  *reset(): Task {
    const { formula, falsified, penalties } = this.state;
    const { hardCount, clauseCount, weights } = formula;
    let total = 0;
    this.softCount = 0;
    penalties.fill(UNIT);
    yield* overClauses(
      formula,
      (from, to) => {
        for (let clause = from; clause < to; clause++) {
          if (falsified.isHard(clause)) continue;
          this.soft[this.softCount++] = clause;
          total += weights[clause];
        }
      },
      hardCount,
      clauseCount,
    );
    this.hasHard = this.softCount < clauseCount;
    this.scale = (UNIT * this.softCount) / total;
    // Hard clauses come first: soft ones count for nothing until the walk meets a solution.
    this.pressure = this.hasHard ? 0 : 1;
    this.appliedPressure = this.pressure;
    for (let i = 0; i < this.softCount; i++) {
      penalties[this.soft[i]] = this.penaltyAt(this.soft[i], this.pressure);
    }
    this.raises.fill(0);
    this.raised.size = 0;
  }

  raiseFalseHard(): void {
    const { items, size } = this.state.falsified.hard;
    for (let i = 0; i < size; i++) this.state.addPenalty(items[i], HARD_STEP);
  }

  raisePressure(): void {
    if (this.isWorn) return;
    this.pressure = PRESSURE_GROWTH * (this.pressure + PRESSURE_STEP);
    if (this.pressure < PRESSURE_BATCH * this.appliedPressure) return;
    for (let i = 0; i < this.softCount; i++) {
      const clause = this.soft[i];
      const before = this.penaltyAt(clause, this.appliedPressure);
      this.state.addPenalty(clause, this.penaltyAt(clause, this.pressure) - before);
    }
    this.appliedPressure = this.pressure;
  }

  /** Raises one soft clause as `step` more pressure would. */
  raiseSoft(clause: number, step: number): void {
    const index = clause - this.state.formula.hardCount;
    const change = this.penaltyAt(clause, step);
    if (this.raises[index] === 0) this.raised.add(index);
    this.raises[index] += change;
    this.state.addPenalty(clause, change);
  }

  fadeRaises(): void {
    const { raises, raised, state } = this;
    for (let i = raised.size - 1; i >= 0; i--) {
      const index = raised.items[i];
      const clause = state.formula.hardCount + index;
      const left = Math.max(0, Math.floor(FADE * raises[index]) - this.penaltyAt(clause, DRAIN));
      state.addPenalty(clause, left - raises[index]);
      raises[index] = left;
      if (left === 0) raised.remove(index);
    }
  }

  private penaltyAt(clause: number, pressure: number): number {
    return Math.ceil(this.scale * pressure * this.state.formula.weights[clause]);
  }
}
