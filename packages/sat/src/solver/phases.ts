import { signOf, variableOf } from '@pincer/core';
import { BEST_SIZE, TARGET_SIZE } from '../kernel/layout.js';
import type { State } from './state.js';

/** Sets the phases by which the kernel decides: the forced one, else the target, else the saved. */
export class Phases {
  private rephases = 0;
  private rephaseAt: number;

  constructor(private readonly state: State) {
    this.rephaseAt = state.options.rephaseInterval;
  }

  force(literal: number): void {
    this.state.forced[variableOf(literal)] = signOf(literal);
  }

  forceAll(assignment: Uint8Array): void {
    const { forced } = this.state;
    for (let v = 0; v < assignment.length; v++) forced[v] = assignment[v] === 0 ? -1 : 1;
  }

  clearForced(): void {
    this.state.forced.fill(0, 0, this.state.variableCount);
  }

  /** Call it when a call has an answer: phases that lead to answers are worth keeping. */
  postponeRephase(): void {
    this.rephaseAt =
      this.state.conflicts + this.state.options.rephaseInterval * (this.rephases + 1);
  }

  /** Sets the saved phases to the best ones every other time, and between to true, false, flipped. */
  rephaseIfDue(): void {
    const { state } = this;
    if (state.conflicts < this.rephaseAt) return;
    state.backtrack(state.assumedLevels);
    const { phases, variableCount } = state;
    const kind = this.rephases++ % 6;
    if (kind % 2 === 1) this.rephaseToBest();
    if (kind === 0) phases.fill(1, 0, variableCount);
    if (kind === 2) phases.fill(0, 0, variableCount);
    if (kind === 4) for (let v = 0; v < variableCount; v++) phases[v] ^= 1;
    this.resetTarget();
    this.postponeRephase();
  }

  private rephaseToBest(): void {
    const { phases, best, variableCount, registers } = this.state;
    for (let v = 0; v < variableCount; v++) if (best[v] !== 0) phases[v] = best[v] > 0 ? 1 : 0;
    registers[BEST_SIZE] = 0;
  }

  resetTarget(): void {
    const { targets, variableCount, registers } = this.state;
    if (registers[TARGET_SIZE] > 0) targets.fill(0, 0, variableCount);
    registers[TARGET_SIZE] = 0;
  }
}
