import type { Random } from '@pincer/core';
import { LOWER, type RowState, STRIDE, UPPER } from './row-state.js';

/** The most values that are compared for a column of a disequality. */
const WINDOW = 2048;

/** Finds the values to which an integer column may jump. */
export class Jumps {
  private readonly energies = new Float64Array(WINDOW);

  constructor(
    private readonly state: RowState,
    private readonly random: Random,
  ) {}

  /** How far a column can go in a direction, which is 1 or −1. */
  room(column: number, direction: number): number {
    const { values, model } = this.state;
    return direction > 0 ? model.ranges[column] - values[column] : values[column];
  }

  /**
   * The distance that lowers the energy most, or 0. The energy of linear hard rows is convex in a
   * column, so doubling and then halving finds its least. With other rows it finds a local one.
   */
  descend(column: number, direction: number): number {
    const room = this.room(column, direction);
    let low = 0;
    let high = 0;
    while (high < room && this.fallsAfter(column, direction, high)) {
      low = high + 1;
      high = Math.min(room, 4 * low);
    }
    while (low < high) {
      const middle = low + Math.floor((high - low) / 2);
      if (this.fallsAfter(column, direction, middle)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The greatest distance at which no linear hard row is worse off. */
  lift(column: number, direction: number): number {
    const { table, model, pricedCount, firstDisequality, meter } = this.state;
    const { starts, rows, values } = model.entries;
    let distance = this.room(column, direction);
    for (let i = starts[column]; i < starts[column + 1] && distance > 0; i++) {
      meter.total++;
      if (rows[i] < pricedCount || rows[i] >= firstDisequality) continue;
      const at = STRIDE * rows[i];
      const rate = direction * values[i];
      const slack = table[at + (rate > 0 ? UPPER : LOWER)] - table[at];
      distance = Math.min(distance, Math.floor(slack / rate));
    }
    return Math.max(0, distance);
  }

  hasDisequality(column: number): boolean {
    const { starts, rows } = this.state.model.entries;
    const end = starts[column + 1];
    return end > starts[column] && rows[end - 1] >= this.state.firstDisequality;
  }

  /**
   * The best step other than 0 from `least` to `most`, by a table of the energy at each. Among more
   * steps than it has rows, a column has one that no disequality forbids, so no more are tried.
   */
  tabulate(column: number, least: number, most: number): number {
    const { state, energies } = this;
    const { table, model } = state;
    const { starts, rows, values } = model.entries;
    const reach = Math.min(WINDOW / 2 - 1, starts[column + 1] - starts[column] + 1);
    const first = Math.max(least, Math.min(0, most) - reach);
    const count = Math.min(most, Math.max(0, least) + reach) - first + 1;
    const slope = state.costWeight * model.costs[column];
    for (let k = 0; k < count; k++) energies[k] = slope * k;
    for (let i = starts[column]; i < starts[column + 1]; i++) {
      const row = rows[i];
      const sum = table[STRIDE * row] + first * values[i];
      const weight = state.weightOf(row);
      if (row >= state.firstDisequality) {
        const k = (table[STRIDE * row + LOWER] - sum) / values[i];
        if (k >= 0 && k < count && Number.isInteger(k)) energies[k] += weight;
        continue;
      }
      for (let k = 0; k < count; k++) {
        energies[k] += weight * state.violation(row, sum + k * values[i]);
      }
      state.meter.total += count >> 1;
    }
    state.meter.total += count + starts[column + 1] - starts[column];
    let best = -1;
    for (let left = count, k = this.random.below(count); left > 0; left--, k = (k + 1) % count) {
      if (first + k !== 0 && (best < 0 || energies[k] < energies[best])) best = k;
    }
    return best < 0 ? 0 : first + best;
  }

  private fallsAfter(column: number, direction: number, distance: number): boolean {
    const { state } = this;
    const here = distance === 0 ? 0 : state.energyChange(column, direction * distance);
    return state.energyChange(column, direction * (distance + 1)) < here;
  }
}
