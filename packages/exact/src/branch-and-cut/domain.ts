import { type Meter, withRoom } from '@pincer/core';
import type { LpRows } from '@pincer/simplex';
import type { Columns } from './columns.js';
import type { Program } from './program.js';

/** A wide column is narrowed only by this part of its width or more, so that bounds cannot creep. */
const LEAST_NARROWING = 1 / 16;

/** The bounds of the columns at a node, with a trail to undo them, and propagation on the rows. */
export class Domain {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  freeCount = 0;
  /** The length of the trail. */
  mark = 0;
  /** The columns whose bounds have changed since `clearChanged`. */
  readonly changed: Int32Array;
  changedCount = 0;
  private readonly isChanged: Uint8Array;
  private readonly rows: LpRows;
  /** At 2r: the upper side of row r less its least sum. At 2r + 1: its greatest sum less its lower. */
  private readonly slacks: Float64Array;
  /** The largest |coefficient|·range of each row. A side with that much slack forces nothing. */
  private readonly spans: Float64Array;
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private queued = 0;
  private isBroken = false;
  /** Each change as 2·column, plus 1 for an upper bound, with the bound before it. */
  private trail: Int32Array = new Int32Array(64);
  private earlier: Float64Array = new Float64Array(64);
  private steps = 0;

  constructor(
    { ranges, rows }: Program,
    private readonly columns: Columns,
    private readonly meter: Meter,
  ) {
    this.rows = rows;
    this.lower = new Float64Array(ranges.length);
    this.upper = ranges.slice();
    this.changed = new Int32Array(ranges.length);
    this.isChanged = new Uint8Array(ranges.length);
    this.slacks = new Float64Array(2 * rows.count);
    this.spans = new Float64Array(rows.count);
    this.queue = new Int32Array(2 * rows.count);
    this.isQueued = new Uint8Array(2 * rows.count);
    for (const range of ranges) if (range > 0) this.freeCount++;
    for (let row = 0; row < rows.count; row++) {
      this.slacks[2 * row] = rows.upper[row];
      this.slacks[2 * row + 1] = -rows.lower[row];
      for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
        const reach = rows.values[i] * ranges[rows.columns[i]];
        this.slacks[2 * row + Number(reach > 0)] += Math.abs(reach);
        this.spans[row] = Math.max(this.spans[row], Math.abs(reach));
      }
      this.watch(2 * row);
      this.watch(2 * row + 1);
    }
    meter.add(ranges.length + 2 * rows.count + (rows.entryCount >> 1));
  }

  /** Tightens a bound, if the value is tighter. `propagate` says whether any point is left. */
  tighten(column: number, isUpper: boolean, value: number): void {
    const { lower, upper } = this;
    if (isUpper ? value >= upper[column] : value <= lower[column]) return;
    if (value < lower[column] || value > upper[column]) {
      this.isBroken = true;
      return;
    }
    if (this.mark === this.trail.length) {
      this.trail = withRoom(this.trail, this.mark + 1);
      this.earlier = withRoom(this.earlier, this.mark + 1);
    }
    this.trail[this.mark] = 2 * column + Number(isUpper);
    this.earlier[this.mark++] = isUpper ? upper[column] : lower[column];
    this.setBound(column, isUpper, value);
    if (lower[column] === upper[column]) this.freeCount--;
  }

  fix(column: number, value: number): void {
    this.tighten(column, false, value);
    this.tighten(column, true, value);
  }

  /** Returns false if the rows leave no point. The caller must then undo. */
  propagate(): boolean {
    while (this.queued > 0) {
      const side = this.queue[--this.queued];
      this.isQueued[side] = 0;
      if (!this.isBroken) this.propagateSide(side);
    }
    this.meter.add(this.steps >> 2);
    this.steps = 0;
    return !this.isBroken;
  }

  /** Goes back to a mark at which propagation had succeeded. */
  undo(mark: number): void {
    while (this.mark > mark) {
      const change = this.trail[--this.mark];
      const column = change >> 1;
      if (this.lower[column] === this.upper[column]) this.freeCount++;
      this.setBound(column, (change & 1) === 1, this.earlier[this.mark]);
    }
    while (this.queued > 0) this.isQueued[this.queue[--this.queued]] = 0;
    this.isBroken = false;
  }

  clearChanged(): void {
    while (this.changedCount > 0) this.isChanged[this.changed[--this.changedCount]] = 0;
  }

  private setBound(column: number, isUpper: boolean, value: number): void {
    const { slacks } = this;
    const { starts, rows, values } = this.columns;
    const bounds = isUpper ? this.upper : this.lower;
    const narrowing = isUpper ? bounds[column] - value : value - bounds[column];
    bounds[column] = value;
    const flip = isUpper ? 1 : 0;
    const end = starts[column + 1];
    for (let i = starts[column]; i < end; i++) {
      const side = 2 * rows[i] + (values[i] > 0 ? flip : 1 - flip);
      slacks[side] -= Math.abs(values[i]) * narrowing;
      if (narrowing > 0) this.watch(side);
    }
    this.steps += 10 + 2 * (end - starts[column]);
    if (this.isChanged[column]) return;
    this.isChanged[column] = 1;
    this.changed[this.changedCount++] = column;
  }

  private watch(side: number): void {
    if (this.slacks[side] >= this.spans[side >> 1] || this.isQueued[side]) return;
    if (this.slacks[side] < 0) this.isBroken = true;
    this.isQueued[side] = 1;
    this.queue[this.queued++] = side;
  }

  /** A column can leave its best corner only as far as the slack pays for. */
  private propagateSide(side: number): void {
    const { lower, upper } = this;
    const { starts, columns, values } = this.rows;
    const slack = this.slacks[side];
    const start = starts[side >> 1];
    const end = starts[(side >> 1) + 1];
    this.isBroken = slack < 0;
    this.steps += 4 + end - start;
    for (let i = start; i < end && !this.isBroken; i++) {
      const column = columns[i];
      const width = upper[column] - lower[column];
      if (Math.abs(values[i]) * width <= slack) continue;
      const reach = Math.floor(slack / Math.abs(values[i]));
      if (width - reach < LEAST_NARROWING * width) continue;
      if (values[i] > 0 === ((side & 1) === 0)) this.tighten(column, true, lower[column] + reach);
      else this.tighten(column, false, upper[column] - reach);
    }
  }
}
