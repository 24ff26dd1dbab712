import type { Random } from '@pincer/core';
import { Jumps } from './jump.js';
import { LOWER, type RowState, STRIDE, UPPER } from './row-state.js';

/** Steps of this prime visit every term of a row, in an order that looks random. */
const SCATTER = 1_000_000_007;
/** The most terms of a row that one pick looks at. */
const LONGEST_SCAN = 20_000;

/**
 * Finds the best of a sample of moves. A move adds `step` to `column`. If that column is an option
 * of a choice, the move also clears the option that was true.
 */
export class MovePicker {
  /** −1 if there is no move. */
  column = -1;
  step = 0;
  change = 0;
  /** A column is tabu while this is above `clock`. Among equal moves, the lowest wins. */
  readonly tabuUntil: Float64Array;
  clock = 0;
  readonly jumps: Jumps;
  private samplesLeft = 0;

  constructor(
    private readonly state: RowState,
    private readonly random: Random,
  ) {
    this.tabuUntil = new Float64Array(state.values.length);
    this.jumps = new Jumps(state, random);
  }

  /** Picks among moves that bring a violated row nearer to its side. */
  pickForRow(row: number, samples: number): boolean {
    this.reset(samples);
    this.scanRow(row);
    return this.column >= 0;
  }

  /** Picks among moves that lower a part of the cost. */
  pickForCost(samples: number): boolean {
    const { state, random, jumps } = this;
    const { costly, values, model } = state;
    this.reset(samples);
    for (let left = Math.min(samples, costly.size); left > 0 && this.samplesLeft > 0; left--) {
      const item = costly.items[random.below(costly.size)];
      state.meter.total += 2;
      if (item >= values.length) this.scanRow(item - values.length);
      else if (this.tabuUntil[item] > this.clock) continue;
      else if (model.choices.rowOf[item] >= 0) this.leaveOption(item, 0);
      else {
        const direction = model.costs[item] > 0 ? -1 : 1;
        const room = jumps.room(item, direction);
        // The size of a step that has to be repaired is drawn evenly on a scale of logarithms.
        const distance = room === 1 ? 1 : Math.min(room, Math.floor((2 * room) ** random.float()));
        this.moveColumn(item, direction, distance);
      }
    }
    return this.column >= 0;
  }

  private reset(samples: number): void {
    this.column = -1;
    this.change = Infinity;
    this.samplesLeft = samples;
  }

  private scanRow(row: number): void {
    const { state, tabuUntil, clock } = this;
    const { table, values: point } = state;
    const { rows, ranges, choices } = state.model;
    const { columns, values } = rows;
    const sum = table[STRIDE * row];
    const lower = table[STRIDE * row + LOWER];
    const need = sum < lower ? lower - sum : table[STRIDE * row + UPPER] - sum;
    const start = rows.starts[row];
    const length = rows.starts[row + 1] - start;
    const stride = length > 1 ? SCATTER % length : 0;
    const limit = Math.min(length, LONGEST_SCAN);
    let place = this.random.below(length);
    let seen = 0;
    state.watchedRow = row;
    for (; seen < limit && this.samplesLeft > 0; seen++) {
      place += stride;
      if (place >= length) place -= length;
      const column = columns[start + place];
      const value = values[start + place];
      if (need === 0) {
        if (tabuUntil[column] <= clock) this.leaveValue(column);
        continue;
      }
      const rises = value > 0 === need > 0;
      if (point[column] === (rises ? ranges[column] : 0) || tabuUntil[column] > clock) continue;
      if (choices.rowOf[column] < 0) {
        this.moveColumn(column, rises ? 1 : -1, Math.ceil(Math.abs(need / value)));
      } else if (rises) this.takeOption(column, need);
      else this.leaveOption(column, need);
    }
    state.meter.total += 6 + (seen >> 1);
  }

  /** An integer jumps to its best value if that gains, and otherwise by `distance`. */
  private moveColumn(column: number, direction: number, distance: number): void {
    const { state, jumps } = this;
    let step = direction;
    if (state.model.ranges[column] > 1) {
      const room = jumps.room(column, direction);
      const least = Math.min(room, distance);
      if (!jumps.hasDisequality(column)) step *= jumps.descend(column, direction) || least;
      else if (direction > 0) step = jumps.tabulate(column, least, room);
      else step = jumps.tabulate(column, -room, -least);
    }
    this.consider(column, step, state.energyChange(column, step));
  }

  private leaveValue(column: number): void {
    const { values, model } = this.state;
    if (model.choices.rowOf[column] >= 0) {
      if (values[column] === 1) this.leaveOption(column, 0);
      else this.takeOption(column, 0);
      return;
    }
    const step = this.jumps.tabulate(column, -values[column], this.jumps.room(column, 1));
    this.consider(column, step, this.state.energyChange(column, step));
  }

  /** Unless `need` is 0, the move must shift the watched row's sum that way. */
  private takeOption(column: number, need: number): void {
    const { state } = this;
    const old = state.chosen[state.model.choices.rowOf[column]];
    if (this.tabuUntil[old] > this.clock) return;
    state.watchedValue = 0;
    const leaving = state.energyChange(old, -1);
    const oldValue = state.watchedValue;
    state.shift(old, -1);
    this.considerOption(column, leaving, oldValue, need);
    state.shift(old, 1);
  }

  private leaveOption(old: number, need: number): void {
    const { state } = this;
    const { starts, columns } = state.model.program.rows;
    const choice = state.model.choices.rowOf[old];
    const length = starts[choice + 1] - starts[choice];
    const leaving = state.energyChange(old, -1);
    const oldValue = state.watchedValue;
    state.shift(old, -1);
    let place = this.random.below(length);
    for (let left = length; left > 0 && this.samplesLeft > 0; left--) {
      if (++place === length) place = 0;
      const column = columns[starts[choice] + place];
      if (column === old || this.tabuUntil[column] > this.clock) continue;
      this.considerOption(column, leaving, oldValue, need);
    }
    state.shift(old, 1);
  }

  private considerOption(column: number, leaving: number, oldValue: number, need: number): void {
    const { state } = this;
    state.watchedValue = 0;
    const change = leaving + state.energyChange(column, 1);
    if (need === 0 || (state.watchedValue - oldValue) * need > 0) this.consider(column, 1, change);
  }

  private consider(column: number, step: number, change: number): void {
    this.samplesLeft--;
    if (change > this.change) return;
    if (change === this.change && this.tabuUntil[column] >= this.tabuUntil[this.column]) return;
    this.column = column;
    this.step = step;
    this.change = change;
  }
}
