import { variableOf } from '@pincer/core';
import type { DenseState, PenaltyState } from '../kernels/kernels.js';

/** An inequality whose mean multiplier is below this is no longer worth its cost. */
const IDLE = 0.005;

/**
 * Odd clique inequalities of one order k, with their multipliers: triangles for 3, pentagons
 * for 5, heptagons for 7. The sum of k literals of value ±1 is odd, so its square is at least 1, and the
 * slack (k − 1) ÷ 2 + Σ lᵢ·lⱼ, over the pairs, is never negative. The literals name rows of a matrix.
 */
export class Inequalities {
  count = 0;
  readonly order: number;
  /** `order` for each inequality. */
  readonly literals: Int32Array;
  /** The multipliers swing about their best values, so a running mean gives the better bound. */
  readonly means: Float64Array;
  private readonly multipliers: Float32Array;
  /** By hash. A collision moves a multiplier to another inequality, where it is still valid. */
  private readonly places = new Map<number, number>();

  constructor(readonly state: PenaltyState) {
    this.order = state.order;
    this.multipliers = state.multipliers;
    this.literals = new Int32Array(state.order * state.multipliers.length);
    this.means = new Float64Array(state.multipliers.length);
  }

  clear(): void {
    this.count = 0;
    this.places.clear();
  }

  /** Takes literals of different rows, if there is room. A repeat adds to the multiplier. */
  add(source: Int32Array, from: number, multiplier: number, mean = multiplier): void {
    const { order } = this;
    let lowest = source[from];
    for (let i = 1; i < order; i++) lowest = Math.min(lowest, source[from + i]);
    let key = 0;
    for (let i = 0; i < order; i++) {
      const mixed = Math.imul((source[from + i] ^ (lowest & 1)) + 1, 0x9e3779b1);
      key = (key + (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 2)) & 0x3fffffff;
    }
    const known = this.places.get(key);
    if (known !== undefined) {
      this.multipliers[known] += multiplier;
      this.means[known] += mean;
      return;
    }
    if (this.count === this.means.length) return;
    const index = this.count++;
    this.places.set(key, index);
    for (let i = 0; i < order; i++) this.literals[order * index + i] = source[from + i];
    this.multipliers[index] = multiplier;
    this.means[index] = mean;
  }

  dropIdle(): void {
    const { count, order, literals, multipliers, means } = this;
    this.clear();
    for (let t = 0; t < count; t++) {
      if (multipliers[t] > 0 || means[t] >= IDLE)
        this.add(literals, order * t, multipliers[t], means[t]);
    }
  }

  /** Lists the inequalities by row, and finds their slacks. Call it after any change to either. */
  index({ size, stride, gram }: DenseState): void {
    const { literals, count, order } = this;
    const { starts, incidences, slacks } = this.state;
    starts.fill(0);
    for (let at = 0; at < order * count; at++) starts[variableOf(literals[at])] += order;
    for (let row = 1; row <= size; row++) starts[row] += starts[row - 1];
    for (let t = 0, first = 0; t < count; t++, first += order) {
      let slack = (order - 1) / 2;
      for (let i = first; i < first + order; i++) {
        const row = variableOf(literals[i]);
        starts[row] -= order;
        let at = starts[row];
        incidences[at++] = t;
        for (let j = first; j < first + order; j++) {
          if (j === i) continue;
          const other = variableOf(literals[j]);
          const differ = (literals[i] ^ literals[j]) & 1;
          incidences[at++] = other + stride * differ;
          if (j < i) slack += (1 - 2 * differ) * gram[row * stride + other];
        }
      }
      slacks[t] = slack;
    }
  }

  /** Moves each multiplier against its slack, and returns Σ mean·slack. */
  updateMultipliers(step: number, freshness: number): number {
    const { multipliers, means } = this;
    const { slacks } = this.state;
    let total = 0;
    for (let t = 0; t < this.count; t++) {
      const wanted = multipliers[t] - step * slacks[t];
      multipliers[t] = (wanted + Math.abs(wanted)) / 2;
      means[t] += freshness * (multipliers[t] - means[t]);
      total += means[t] * slacks[t];
    }
    return total;
  }

  /** Takes each mean multiplier times its slack off a matrix, and returns the constant part. */
  subtractFrom(matrix: Float64Array, stride: number): number {
    const { literals, means, order } = this;
    let total = 0;
    for (let t = 0, first = 0; t < this.count; t++, first += order) {
      total += means[t];
      for (let i = first + 1; i < first + order; i++) {
        for (let j = first; j < i; j++) {
          const term = (1 - 2 * ((literals[i] ^ literals[j]) & 1)) * means[t];
          matrix[variableOf(literals[i]) * stride + variableOf(literals[j])] -= term;
          matrix[variableOf(literals[j]) * stride + variableOf(literals[i])] -= term;
        }
      }
    }
    return (total * (order - 1)) / 2;
  }
}
