import { literalOf, type Meter, type Task, withRoom } from '@pincer/core';
import type { DenseState } from '../kernels/kernels.js';
import { spend } from '../slices.js';
import type { Inequalities } from './inequalities.js';

/** Violations are sorted into this many bins, to pick the worst without a full sort. */
const BINS = 64;

/** Finds broken triangle inequalities by a scan of all triples. */
export class TriangleScan {
  private candidates: Int32Array = new Int32Array(0);
  private worst = 0;

  constructor(
    private readonly triangles: Inequalities,
    private readonly stride: number,
  ) {}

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
      this.triangles.add(candidates, at + 1, 0);
    }
    return this.worst;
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
