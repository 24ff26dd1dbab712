import { grown } from './arrays.js';
import { PIVOT_TOLERANCE, type PivotRow } from './pivot-row.js';
import { PRIMAL_TOLERANCE, type SimplexState } from './state.js';

/** A shorter step is taken if its pivot is this many times larger. */
const STABILITY_GAIN = 50;

/**
 * The bound-flipping ratio test with Harris's tolerance (Koberstein, "The Dual Simplex Method,
 * Techniques for a Fast and Stable Implementation"). The dual objective rises along the step at a
 * slope that falls at each breakpoint. The variables passed flip to their other sides.
 */
export class RatioTest {
  /** Entries of the pivot row, by rising ratio. The first `flipCount` are to be flipped. */
  passed = new Int32Array(0);
  flipCount = 0;
  private heap = new Int32Array(0);
  private ratios = new Float64Array(0);
  private size = 0;

  constructor(
    private readonly state: SimplexState,
    private readonly row: PivotRow,
  ) {}

  /** The entering entry of the pivot row, or −1. `excess` is negative below the lower side. */
  choose(excess: number): number {
    const { variables, alphas } = this.row;
    const { lower, upper, dualTolerance } = this.state;
    let slope = Math.abs(excess) - PRIMAL_TOLERANCE / 2;
    this.collect(Math.sign(excess), slope);
    const { passed, ratios } = this;
    let count = 0;
    let ratio = 0;
    while (slope > 0) {
      if (this.size === 0) return -1;
      ratio = ratios[0];
      const entry = this.pop();
      passed[count++] = entry;
      slope -= Math.abs(alphas[entry]) * (upper[variables[entry]] - lower[variables[entry]]);
    }
    this.flipCount = count - 1;
    let chosen = passed[count - 1];
    let limit = ratio + dualTolerance / Math.abs(alphas[chosen]);
    while (this.size > 0 && ratios[0] <= limit) {
      ratio = ratios[0];
      const entry = this.pop();
      limit = Math.min(limit, ratio + dualTolerance / Math.abs(alphas[entry]));
      if (Math.abs(alphas[entry]) > Math.abs(alphas[chosen])) chosen = entry;
    }
    for (let i = count - 2; i >= 0 && Math.abs(alphas[chosen]) < 1 / STABILITY_GAIN; i--) {
      if (Math.abs(alphas[passed[i]]) < STABILITY_GAIN * Math.abs(alphas[chosen])) continue;
      chosen = passed[i];
      this.flipCount = i;
    }
    return chosen;
  }

  /** Heaps the breakpoints, except those beyond one that ends the step on its own. */
  private collect(sign: number, slope: number): void {
    const { variables, alphas, count } = this.row;
    const { lower, upper, moves, reduced, dualTolerance } = this.state;
    if (this.heap.length < count) {
      this.heap = grown(this.heap, count);
      this.ratios = grown(this.ratios, count);
      this.passed = grown(this.passed, count);
    }
    const { heap, ratios } = this;
    let limit = Infinity;
    let found = 0;
    for (let entry = 0; entry < count; entry++) {
      const variable = variables[entry];
      const alpha = sign * moves[variable] * alphas[entry];
      const room = moves[variable] * reduced[variable];
      if (room > limit * alpha || alpha < PIVOT_TOLERANCE) continue;
      heap[found] = entry;
      ratios[found++] = room / alpha;
      if (alpha * (upper[variable] - lower[variable]) < slope) continue;
      limit = Math.min(limit, (Math.max(0, room) + dualTolerance) / alpha);
    }
    let size = 0;
    for (let i = 0; i < found; i++) {
      if (ratios[i] > limit) continue;
      heap[size] = heap[i];
      ratios[size++] = ratios[i];
    }
    this.size = size;
    for (let i = (size >> 1) - 1; i >= 0; i--) this.sink(i, heap[i], ratios[i]);
    this.state.steps += 4 * count + 8 * found;
  }

  private pop(): number {
    const top = this.heap[0];
    const last = --this.size;
    this.sink(0, this.heap[last], this.ratios[last]);
    this.state.steps += 20;
    return top;
  }

  private sink(from: number, entry: number, ratio: number): void {
    const { heap, ratios, size } = this;
    let at = from;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && ratios[child + 1] < ratios[child]) child++;
      if (ratios[child] >= ratio) break;
      heap[at] = heap[child];
      ratios[at] = ratios[child];
      at = child;
    }
    heap[at] = entry;
    ratios[at] = ratio;
  }
}
