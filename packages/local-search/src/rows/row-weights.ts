import type { Task } from '@pincer/core';
import { type RowState, STRIDE, WEIGHT } from './row-state.js';

/** Weights are scaled back before they can overflow. */
const GREATEST_INCREMENT = 1e30;

/** The weights of the hard rows. A row's weight is counted in typical terms of that row. */
export class RowWeights {
  /** What a bump adds. It grows, which makes the earlier bumps fade. */
  increment = 1;
  private readonly scales: Float64Array;

  constructor(private readonly state: RowState) {
    this.scales = new Float64Array(state.model.rows.lower.length);
  }

  /** The largest term is left out of the mean, since it is often a guard's or a capacity's. */
  *measure(): Task {
    const { rows, ranges, firstDisequality } = this.state.model;
    const { meter } = this.state;
    this.scales.fill(1);
    for (let row = 0; row < firstDisequality; row++) {
      const length = rows.starts[row + 1] - rows.starts[row];
      let total = 0;
      let largest = 0;
      for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
        const size = Math.abs(rows.values[i]) * Math.sqrt(ranges[rows.columns[i]]);
        total += Math.min(size, largest);
        largest = Math.max(size, largest);
      }
      this.scales[row] = length > 1 ? (length - 1) / total : 1 / Math.max(1, largest);
      if (meter.add(1 + length)) yield meter.take();
    }
  }

  reset(): void {
    const { table, pricedCount, meter } = this.state;
    this.increment = 1;
    for (let row = pricedCount; row < this.scales.length; row++) {
      table[STRIDE * row + WEIGHT] = this.scales[row];
    }
    meter.total += this.scales.length >> 1;
  }

  bump(row: number, growth: number): void {
    const { state } = this;
    state.table[STRIDE * row + WEIGHT] += this.increment * this.scales[row];
    this.increment *= growth;
    state.costWeight *= growth;
    if (this.increment < GREATEST_INCREMENT) return;
    for (let other = state.pricedCount; other < this.scales.length; other++) {
      state.table[STRIDE * other + WEIGHT] /= this.increment;
    }
    state.costWeight /= this.increment;
    state.meter.total += this.scales.length;
    this.increment = 1;
  }
}
