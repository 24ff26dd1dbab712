import { isNegated, literalOf, variableOf } from '@pincer/core';
import { resized } from './arrays.js';
import type { State } from './state.js';

const RESET_INTERVAL = 2000;

function signOf(literal: number): number {
  return isNegated(literal) ? -1 : 1;
}

/** Chooses the value of a decision: the caller's wish, else the target, else the saved phase. */
export class Polarity {
  /** By variable: 1 for true, −1 for false and 0 for no wish. */
  private wishes: Int8Array = new Int8Array(0);
  /** The values on the longest trail without a conflict, which the stable mode returns to. */
  private targets: Int8Array = new Int8Array(0);
  private targetSize = 0;
  private resets = 0;
  private resetAt = RESET_INTERVAL;

  constructor(private readonly state: State) {}

  fitVariables(): void {
    const capacity = this.state.levels.length;
    if (capacity === this.wishes.length) return;
    this.wishes = resized(this.wishes, capacity);
    this.targets = resized(this.targets, capacity);
  }

  wish(literal: number): void {
    this.wishes[variableOf(literal)] = signOf(literal);
  }

  wishAll(assignment: Uint8Array): void {
    for (let v = 0; v < assignment.length; v++) this.wishes[v] = assignment[v] === 0 ? -1 : 1;
  }

  choose(variable: number): number {
    const { state } = this;
    let sign = this.wishes[variable];
    if (sign === 0 && this.targetSize > 0) sign = this.targets[variable];
    return literalOf(variable, sign === 0 ? state.phases[variable] === 0 : sign < 0);
  }

  /** Call it at a conflict: the levels below the current one are free of conflict. */
  updateTarget(): void {
    const { trail, levelStarts, level } = this.state;
    const size = levelStarts.items[level - 1];
    if (size <= this.targetSize) return;
    for (let i = 0; i < size; i++) this.targets[variableOf(trail[i])] = signOf(trail[i]);
    this.targetSize = size;
    this.state.work += size >> 2;
  }

  /** Call it when a call has an answer: phases that lead to answers are worth keeping. */
  postponeReset(): void {
    this.resetAt = this.state.conflicts + RESET_INTERVAL * (this.resets + 1);
  }

  /** A search that is stuck starts over: from all true, from all false, or from its opposite. */
  resetIfDue(): void {
    const { state } = this;
    if (state.conflicts < this.resetAt) return;
    state.backtrack(state.assumedAt.size);
    const { phases, variableCount } = state;
    const kind = this.resets++ % 4;
    if (kind === 0) phases.fill(1, 0, variableCount);
    if (kind === 2) phases.fill(0, 0, variableCount);
    if (kind === 3) for (let v = 0; v < variableCount; v++) phases[v] ^= 1;
    this.forgetTarget();
    this.postponeReset();
  }

  forgetTarget(): void {
    if (this.targetSize > 0) this.targets.fill(0, 0, this.state.variableCount);
    this.targetSize = 0;
  }
}
