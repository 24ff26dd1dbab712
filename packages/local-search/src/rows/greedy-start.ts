import type { Random, Task } from '@pincer/core';
import type { CompoundMove } from './compound-move.js';
import type { Jumps } from './jump.js';
import { LOWER, type RowState, STRIDE, UPPER } from './row-state.js';

/** Puts each column at an end that no hard row minds, or else at 0. No option is chosen yet. */
export function* setSafeEnds(state: RowState): Task {
  const { values, meter, pricedCount } = state;
  const { entries, rows, ranges, costs, choices } = state.model;
  for (let column = 0; column < values.length; column++) {
    let mayRise = true;
    let mayFall = true;
    for (let i = entries.starts[column]; i < entries.starts[column + 1]; i++) {
      const row = entries.rows[i];
      if (row < pricedCount) continue;
      const hasLower = rows.lower[row] > -Infinity;
      const hasUpper = rows.upper[row] < Infinity;
      mayRise &&= !(entries.values[i] > 0 ? hasUpper : hasLower);
      mayFall &&= !(entries.values[i] > 0 ? hasLower : hasUpper);
    }
    const isHigh = mayRise && (!mayFall || costs[column] < 0) && choices.rowOf[column] < 0;
    values[column] = isHigh ? ranges[column] : 0;
    if (meter.add(2 + entries.starts[column + 1] - entries.starts[column])) yield meter.take();
  }
}

/** Gives each choice that has no true option the one of least energy. `recount` must follow. */
export function* fillChoices(state: RowState, random: Random): Task {
  const { starts, columns } = state.model.program.rows;
  const { rows } = state.model.choices;
  const offset = random.below(rows.length);
  for (let k = 0; k < rows.length; k++) {
    const choice = rows[(k + offset) % rows.length];
    let best = -1;
    let least = Infinity;
    for (let i = starts[choice]; i < starts[choice + 1]; i++) {
      const isTrue = state.values[columns[i]] === 1;
      if (isTrue) state.shift(columns[i], -1);
      const change = isTrue ? -Infinity : state.energyChange(columns[i], 1);
      if (change >= least) continue;
      least = change;
      best = columns[i];
    }
    state.shift(best, 1);
    if (state.meter.add(2)) yield state.meter.take();
  }
}

/** A column's gain, over the shares of the hard rows' slack that it would take. */
function ratioOf(state: RowState, column: number): number {
  const { table, model } = state;
  const { starts, rows, values } = model.entries;
  const cost = model.costs[column];
  let use = 0;
  for (let i = starts[column]; i < starts[column + 1]; i++) {
    if (rows[i] < state.pricedCount) continue;
    const at = STRIDE * rows[i];
    const side = table[at + (cost * values[i] < 0 ? UPPER : LOWER)];
    use += Math.abs(values[i]) / (1 + Math.abs(side - table[at]));
  }
  state.meter.total += 2 + starts[column + 1] - starts[column];
  return Math.abs(cost) / use;
}

/**
 * Moves each column toward its cheap end for as long as no row suffers, the best ratio first. On a
 * knapsack this is Dantzig's greedy rule.
 */
export function* liftByRatio(state: RowState, jumps: Jumps, move: CompoundMove): Task {
  const { meter, model, costly, values } = state;
  // Positive floats sort as their bits do, so one native sort orders the pairs (column, ratio).
  const pairs = new BigUint64Array(costly.size);
  const columns = new Uint32Array(pairs.buffer);
  const ratios = new Float32Array(pairs.buffer);
  let count = 0;
  for (let i = 0; i < costly.size; i++) {
    const column = costly.items[i];
    if (column >= values.length || model.choices.rowOf[column] >= 0) continue;
    columns[2 * count] = column;
    ratios[2 * count++ + 1] = ratioOf(state, column);
    if (meter.add(10)) yield meter.take();
  }
  pairs.subarray(0, count).sort();
  while (count > 0) {
    const column = columns[2 * --count];
    const direction = model.costs[column] > 0 ? -1 : 1;
    const step = direction * jumps.lift(column, direction);
    if (step !== 0 && state.energyChange(column, step) <= 0) move.force(column, step);
    if (meter.add(2)) yield meter.take();
  }
}
