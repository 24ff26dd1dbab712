import {
  isNegated,
  literalOf,
  type Meter,
  negate,
  signOf,
  type Task,
  variableOf,
  withRoom,
} from '@pincer/core';
import type { DenseState } from '../kernels/kernels.js';
import { spend } from '../slices.js';

/** Violations are sorted into this many bins, to pick the worst without a full sort. */
const BINS = 64;
/** An inequality whose mean multiplier is below this is no longer worth its cost. */
const IDLE = 0.005;

/**
 * Triangle inequalities with their multipliers. Among three literals of value ±1, some two agree,
 * so the slack 1 + ab + ac + bc is never negative. The literals name rows of a dense matrix.
 */
export class Triangles {
  count = 0;
  /** Three for each inequality. */
  literals: Int32Array = new Int32Array(0);
  multipliers: Float64Array = new Float64Array(0);
  /** The multipliers swing about their best values, so a running mean gives the better bound. */
  means: Float64Array = new Float64Array(0);
  /** Row r lies in the inequalities listed from starts[r] up, as (index, literal, literal). */
  private readonly starts: Int32Array;
  private incidences: Int32Array = new Int32Array(0);
  private readonly places = new Map<number, number>();
  private candidates: Int32Array = new Int32Array(0);
  private worst = 0;

  constructor(private readonly stride: number) {
    this.starts = new Int32Array(stride + 1);
  }

  clear(): void {
    this.count = 0;
    this.places.clear();
  }

  /** Takes literals of three different rows. An inequality given twice gets both multipliers. */
  add(a: number, b: number, c: number, multiplier: number, mean = multiplier): void {
    let low = Math.min(a, b, c);
    let high = Math.max(a, b, c);
    let middle = a + b + c - low - high;
    if (isNegated(low)) [low, middle, high] = [negate(low), negate(middle), negate(high)];
    const key = (low * 2 * this.stride + middle) * 2 * this.stride + high;
    const known = this.places.get(key);
    if (known !== undefined) {
      this.multipliers[known] += multiplier;
      this.means[known] += mean;
      return;
    }
    const index = this.count++;
    this.places.set(key, index);
    this.literals = withRoom(this.literals, 3 * this.count);
    this.multipliers = withRoom(this.multipliers, this.count);
    this.literals[3 * index] = low;
    this.literals[3 * index + 1] = middle;
    this.literals[3 * index + 2] = high;
    this.multipliers[index] = multiplier;
    this.means = withRoom(this.means, this.count);
    this.means[index] = mean;
  }

  dropIdle(): void {
    const { count, literals, multipliers, means } = this;
    this.clear();
    for (let t = 0; t < count; t++) {
      if (multipliers[t] === 0 && means[t] < IDLE) continue;
      this.add(literals[3 * t], literals[3 * t + 1], literals[3 * t + 2], multipliers[t], means[t]);
    }
  }

  /**
   * Adds about `most` of the inequalities that the vectors break the worst, and by over `least`.
   * Returns the worst violation, or `least` if that is more.
   */
  *separate({ gram, size }: DenseState, most: number, least: number, meter: Meter): Task<number> {
    this.worst = least;
    const counts = new Int32Array(BINS + 1);
    let cutBin = 0;
    let kept = 0;
    let end = 0;
    for (let i = 2; i < size; i++) {
      for (let j = 1; j < i; j++) {
        this.candidates = withRoom(this.candidates, end + 4 * j);
        const from = end;
        end = this.scanPair(gram, i, j, least + (cutBin / BINS) ** 2 / 2, least, end);
        for (let at = from; at < end; at += 4) counts[this.candidates[at]]++;
        kept += (end - from) / 4;
        while (cutBin < BINS && kept - counts[cutBin] >= most) kept -= counts[cutBin++];
      }
      yield* spend(meter, 0.15 * i * i);
    }
    const { candidates } = this;
    let spare = most - (kept - counts[cutBin]);
    for (let at = 0; at < end; at += 4) {
      if (candidates[at] < cutBin || (candidates[at] === cutBin && spare-- <= 0)) continue;
      this.add(candidates[at + 1], candidates[at + 2], candidates[at + 3], 0);
    }
    return this.worst;
  }

  /** Lists the inequalities by row. Call it after any change to the set. */
  index(size: number): void {
    const { starts, literals, count } = this;
    starts.fill(0);
    for (let at = 0; at < 3 * count; at++) starts[variableOf(literals[at])] += 3;
    for (let row = 1; row <= size; row++) starts[row] += starts[row - 1];
    this.incidences = withRoom(this.incidences, 9 * count);
    for (let t = 0; t < count; t++) {
      for (let corner = 0; corner < 3; corner++) {
        const own = literals[3 * t + corner];
        const left = literals[3 * t + ((corner + 1) % 3)];
        const right = literals[3 * t + ((corner + 2) % 3)];
        starts[variableOf(own)] -= 3;
        const at = starts[variableOf(own)];
        this.incidences[at] = t;
        this.incidences[at + 1] = isNegated(own) ? negate(left) : left;
        this.incidences[at + 2] = isNegated(own) ? negate(right) : right;
      }
    }
  }

  /** Adds to `weights` the penalties that act on one row, and returns how many do. */
  push({ gram, weights }: DenseState, row: number, penalty: number): number {
    const { incidences, multipliers, stride } = this;
    const line = row * stride;
    let active = 0;
    for (let at = this.starts[row], end = this.starts[row + 1]; at < end; at += 3) {
      const j = variableOf(incidences[at + 1]);
      const k = variableOf(incidences[at + 2]);
      // Arithmetic, not a test: a branch on a random sign would be mispredicted half the time.
      const signJ = 1 - 2 * (incidences[at + 1] - 2 * j);
      const signK = 1 - 2 * (incidences[at + 2] - 2 * k);
      const slack =
        1 + signJ * gram[line + j] + signK * (gram[line + k] + signJ * gram[j * stride + k]);
      const wanted = multipliers[incidences[at]] - penalty * slack;
      const force = (wanted + Math.abs(wanted)) / 2;
      weights[j] -= signJ * force;
      weights[k] -= signK * force;
      active += Number(wanted > 0);
    }
    return active;
  }

  /** Moves each multiplier against its slack, and returns Σ mean·slack. */
  updateMultipliers({ gram }: DenseState, step: number, freshness: number): number {
    const { literals, multipliers, means, stride } = this;
    let total = 0;
    for (let t = 0; t < this.count; t++) {
      const i = variableOf(literals[3 * t]);
      const j = variableOf(literals[3 * t + 1]);
      const k = variableOf(literals[3 * t + 2]);
      const signJ = 1 - 2 * (literals[3 * t + 1] - 2 * j);
      const signK = 1 - 2 * (literals[3 * t + 2] - 2 * k);
      const slack =
        1 +
        signJ * gram[i * stride + j] +
        signK * (gram[i * stride + k] + signJ * gram[j * stride + k]);
      const wanted = multipliers[t] - step * slack;
      multipliers[t] = (wanted + Math.abs(wanted)) / 2;
      means[t] += freshness * (multipliers[t] - means[t]);
      total += means[t] * slack;
    }
    return total;
  }

  /** Takes each mean multiplier times its products off a matrix, and returns their sum. */
  subtractFrom(matrix: Float64Array): number {
    const { literals, means, stride } = this;
    let total = 0;
    for (let t = 0; t < this.count; t++) {
      total += means[t];
      for (let corner = 0; corner < 3; corner++) {
        const first = literals[3 * t + corner];
        const second = literals[3 * t + ((corner + 1) % 3)];
        const term = signOf(first) * signOf(second) * means[t];
        matrix[variableOf(first) * stride + variableOf(second)] -= term;
        matrix[variableOf(second) * stride + variableOf(first)] -= term;
      }
    }
    return total;
  }

  /** Lists, as (bin, literal, literal, literal), the violations on rows i, j and any k below j. */
  private scanPair(
    gram: Float32Array,
    i: number,
    j: number,
    least: number,
    floor: number,
    from: number,
  ): number {
    const { stride, candidates } = this;
    const product = gram[i * stride + j];
    const ifSame = 1 + product + least;
    const ifOpposite = 1 - product + least;
    let end = from;
    for (let k = 0, atI = i * stride, atJ = j * stride; k < j; k++) {
      const sum = gram[atI + k] + gram[atJ + k];
      const difference = gram[atI + k] - gram[atJ + k];
      if (Math.abs(sum) <= ifSame && Math.abs(difference) <= ifOpposite) continue;
      const isOpposite = Math.abs(sum) <= ifSame;
      const pull = isOpposite ? difference : sum;
      const violation = Math.abs(pull) - (isOpposite ? ifOpposite : ifSame) + least;
      if (violation > this.worst) this.worst = violation;
      candidates[end++] = Math.min(BINS, Math.floor(BINS * Math.sqrt(2 * (violation - floor))));
      candidates[end++] = literalOf(i);
      candidates[end++] = literalOf(j, isOpposite);
      candidates[end++] = literalOf(k, pull > 0);
    }
    return end;
  }
}
