import { literalOf, resized, signOf, variableOf } from '@pincer/core';
import type { State } from './state.js';

/** The forced phase, else the target (Biere and Fleury, "Chasing Target Phases"), else the saved. */
export class Phases {
  /** By variable: 1 for true, −1 for false and 0 for none. */
  private forced: Int8Array = new Int8Array(0);
  /** The values on the longest trail without a conflict, which the stable mode returns to. */
  private targets: Int8Array = new Int8Array(0);
  private targetSize = 0;
  /** The same, but since the last rephasing to them. */
  private best: Int8Array = new Int8Array(0);
  private bestSize = 0;
  private rephases = 0;
  private rephaseAt: number;

  constructor(private readonly state: State) {
    this.rephaseAt = state.options.rephaseInterval;
  }

  fitVariables(): void {
    const capacity = this.state.levels.length;
    if (capacity === this.forced.length) return;
    this.forced = resized(this.forced, capacity);
    this.best = resized(this.best, capacity);
    this.targets = resized(this.targets, capacity);
  }

  force(literal: number): void {
    this.forced[variableOf(literal)] = signOf(literal);
  }

  forceAll(assignment: Uint8Array): void {
    for (let v = 0; v < assignment.length; v++) this.forced[v] = assignment[v] === 0 ? -1 : 1;
  }

  clearForced(): void {
    this.forced.fill(0, 0, this.state.variableCount);
  }

  choose(variable: number): number {
    let sign = this.forced[variable];
    if (sign === 0 && this.targetSize > 0) sign = this.targets[variable];
    return literalOf(variable, sign === 0 ? this.state.phases[variable] === 0 : sign < 0);
  }

  /** Call it at a conflict: the levels below the current one are free of conflict. */
  updateTarget(): void {
    const { trail, levelStarts, level } = this.state;
    const size = levelStarts.items[level - 1];
    if (size <= this.targetSize) return;
    for (let i = 0; i < size; i++) this.targets[variableOf(trail[i])] = signOf(trail[i]);
    this.targetSize = size;
    this.state.meter.add(size >> 2);
    if (size <= this.bestSize) return;
    for (let i = 0; i < size; i++) this.best[variableOf(trail[i])] = signOf(trail[i]);
    this.bestSize = size;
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
    state.backtrack(state.assumedAt.size);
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
    const { phases, variableCount } = this.state;
    for (let v = 0; v < variableCount; v++)
      if (this.best[v] !== 0) phases[v] = this.best[v] > 0 ? 1 : 0;
    this.bestSize = 0;
  }

  resetTarget(): void {
    if (this.targetSize > 0) this.targets.fill(0, 0, this.state.variableCount);
    this.targetSize = 0;
  }
}
