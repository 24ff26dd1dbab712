import { isNegated, type LinearRows, variableOf, withRoom } from '@pincer/core';

/** Collects rows that count true literals. A negated literal stands for 1 − its column. */
export class RowList {
  private count = 0;
  private starts: Int32Array = new Int32Array(16);
  private columns: Int32Array = new Int32Array(16);
  private values: Float64Array = new Float64Array(16);
  private lower: Float64Array = new Float64Array(16);

  /** States that at least `least` of the literals are true. */
  add(literals: ArrayLike<number>, least: number): void {
    const start = this.starts[this.count];
    const end = start + literals.length;
    this.columns = withRoom(this.columns, end);
    this.values = withRoom(this.values, end);
    this.starts = withRoom(this.starts, this.count + 2);
    this.lower = withRoom(this.lower, this.count + 1);
    let negations = 0;
    for (let i = 0; i < literals.length; i++) {
      this.columns[start + i] = variableOf(literals[i]);
      this.values[start + i] = isNegated(literals[i]) ? -1 : 1;
      if (isNegated(literals[i])) negations++;
    }
    this.lower[this.count++] = least - negations;
    this.starts[this.count] = end;
  }

  build(): LinearRows {
    const { count } = this;
    return {
      starts: this.starts.slice(0, count + 1),
      columns: this.columns.slice(0, this.starts[count]),
      values: this.values.slice(0, this.starts[count]),
      lower: this.lower.slice(0, count),
      upper: new Float64Array(count).fill(Infinity),
    };
  }
}
