import { resized } from '@pincer/sat';

/**
 * Rows Σ weight·term ≤ bound with positive weights, each under a guard. A row's literals come
 * first and then its integers, each part by falling span: the most that a term can add.
 */
export class Rows {
  count = 0;
  starts: Int32Array = new Int32Array(17);
  /** Where the integers begin. */
  middles: Int32Array = new Int32Array(16);
  /** The literals before this one are assigned. */
  cursors: Int32Array = new Int32Array(16);
  guards: Int32Array = new Int32Array(16);
  bounds: Float64Array = new Float64Array(16);
  /** The bound less the least that the sum can be, now and at level 0. */
  slacks: Float64Array = new Float64Array(16);
  rootSlacks: Float64Array = new Float64Array(16);
  /** With a slack of at least its greatest span, a row infers nothing. */
  greatestSpans: Float64Array = new Float64Array(16);
  isQueued: Uint8Array = new Uint8Array(16);

  /** By term: its literal or integer. */
  keys: Int32Array = new Int32Array(64);
  weights: Float64Array = new Float64Array(64);
  spans: Float64Array = new Float64Array(64);
  rowOf: Int32Array = new Int32Array(64);

  /** Opens a row, whose terms the caller then writes. */
  add(literalCount: number, integerCount: number): number {
    const row = this.count++;
    if (row === this.guards.length) this.growRows(2 * row);
    const start = this.starts[row];
    const end = start + literalCount + integerCount;
    if (end > this.keys.length) this.growTerms(2 * end);
    this.cursors[row] = start;
    this.middles[row] = start + literalCount;
    this.starts[row + 1] = end;
    for (let term = start; term < end; term++) this.rowOf[term] = row;
    return row;
  }

  private growRows(capacity: number): void {
    this.starts = resized(this.starts, capacity + 1);
    this.middles = resized(this.middles, capacity);
    this.cursors = resized(this.cursors, capacity);
    this.guards = resized(this.guards, capacity);
    this.bounds = resized(this.bounds, capacity);
    this.slacks = resized(this.slacks, capacity);
    this.rootSlacks = resized(this.rootSlacks, capacity);
    this.greatestSpans = resized(this.greatestSpans, capacity);
    this.isQueued = resized(this.isQueued, capacity);
  }

  private growTerms(capacity: number): void {
    this.keys = resized(this.keys, capacity);
    this.weights = resized(this.weights, capacity);
    this.spans = resized(this.spans, capacity);
    this.rowOf = resized(this.rowOf, capacity);
  }
}
