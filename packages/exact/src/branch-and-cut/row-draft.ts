import type { LpRows } from '@pincer/simplex';

export function wholeGcd(left: number, right: number): number {
  while (right > 0) [left, right] = [right, left % right];
  return left;
}

/** A row with whole numbers that is being written, on columns from 0 to their ranges. */
export class RowDraft {
  readonly columns: Int32Array;
  readonly values: Float64Array;
  length = 0;
  lower = -Infinity;
  upper = Infinity;

  constructor(private readonly ranges: Float64Array) {
    this.columns = new Int32Array(ranges.length);
    this.values = new Float64Array(ranges.length);
  }

  begin(lower: number, upper: number): void {
    this.length = 0;
    this.lower = lower;
    this.upper = upper;
  }

  push(column: number, value: number): void {
    if (value === 0) return;
    this.columns[this.length] = column;
    this.values[this.length++] = value;
  }

  /** Takes in a term whose value is known. */
  shift(amount: number): void {
    this.lower -= amount;
    this.upper -= amount;
  }

  /** Tightens it without changing its whole points. Returns false if every point keeps it. */
  tighten(): boolean {
    const { columns, values, ranges, length } = this;
    let least = 0;
    let greatest = 0;
    for (let i = 0; i < length; i++) {
      if (values[i] < 0) least += values[i] * ranges[columns[i]];
      else greatest += values[i] * ranges[columns[i]];
    }
    if (this.lower <= least) this.lower = -Infinity;
    if (this.upper >= greatest) this.upper = Infinity;
    if (this.lower > greatest || this.upper < least) this.begin(1, Infinity);
    else if (this.lower === -Infinity && this.upper === Infinity) return false;
    else if (this.lower === -Infinity) this.clip(greatest - this.upper, 1);
    else if (this.upper === Infinity) this.clip(this.lower - least, -1);
    this.divide();
    return true;
  }

  addTo(rows: LpRows): number {
    return rows.add(this.columns, this.values, 0, this.length, this.lower, this.upper);
  }

  /** One step from the worst corner mends the row if it gains `excess`, so no more is needed. */
  private clip(excess: number, sign: number): void {
    const { columns, values, ranges } = this;
    for (let i = 0; i < this.length; i++) {
      if (Math.abs(values[i]) <= excess) continue;
      const clipped = Math.sign(values[i]) * excess;
      if (sign * values[i] > 0) this.shift((values[i] - clipped) * ranges[columns[i]]);
      values[i] = clipped;
    }
  }

  private divide(): void {
    const { values, length } = this;
    let divisor = 0;
    for (let i = 0; i < length && divisor !== 1; i++) {
      divisor = wholeGcd(Math.abs(values[i]), divisor);
    }
    if (divisor <= 1) return;
    for (let i = 0; i < length; i++) values[i] /= divisor;
    this.lower = Math.ceil(this.lower / divisor);
    this.upper = Math.floor(this.upper / divisor);
    if (this.lower > this.upper) this.begin(1, Infinity);
  }
}
