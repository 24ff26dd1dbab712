import { variableOf } from '@pincer/core';
import type { State } from './state.js';

const MOST_GLUE = 2;
const LONGEST = 8;

/** The learnt clauses that are worth sending to another solver of the same first variables. */
export class Outbox {
  private clauses: number[][] = [];
  private sentUnits = 0;

  constructor(
    private readonly state: State,
    private readonly variableCount: number,
  ) {}

  offer(literals: Int32Array, size: number, glue: number): void {
    if (glue > MOST_GLUE || size > LONGEST || size === 1) return;
    for (let i = 0; i < size; i++) if (variableOf(literals[i]) >= this.variableCount) return;
    this.clauses.push(Array.from(literals.subarray(0, size)));
  }

  /** The clauses and the units since the last call. */
  take(): number[][] {
    const { clauses, state } = this;
    this.clauses = [];
    for (; this.sentUnits < state.unitCount; this.sentUnits++) {
      const unit = state.trail[this.sentUnits];
      if (variableOf(unit) < this.variableCount) clauses.push([unit]);
    }
    return clauses;
  }
}
