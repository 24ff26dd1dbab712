import type { Program } from '../program.js';

/** The mean rise of the LP's objective for each unit that a branch moved a column. */
export class PseudoCosts {
  /** At 2·column for a branch down, and at 2·column + 1 for one up. */
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;
  private totalSum = 0;
  private totalCount = 0;

  /** `parent` belongs to a program that has all of this one's columns. */
  constructor(
    private readonly program: Program,
    parent?: PseudoCosts,
  ) {
    const { origins, unit } = program;
    this.sums = new Float64Array(2 * origins.length);
    this.counts = new Float64Array(2 * origins.length);
    if (!parent) return;
    const scale = Number(parent.program.unit) / Number(unit);
    for (let column = 0, old = 0; column < origins.length; column++) {
      while (parent.program.origins[old] !== origins[column]) old++;
      for (let way = 0; way < 2; way++) {
        const count = parent.counts[2 * old + way];
        if (count > 0) this.record(column, way === 1, (scale * parent.sums[2 * old + way]) / count);
      }
    }
  }

  get mean(): number {
    return this.totalSum > 0 ? this.totalSum / this.totalCount : 1;
  }

  record(column: number, isUp: boolean, gainPerUnit: number): void {
    const gain = Math.max(0, gainPerUnit);
    if (!Number.isFinite(gain)) return;
    this.sums[2 * column + Number(isUp)] += gain;
    this.counts[2 * column + Number(isUp)]++;
    this.totalSum += gain;
    this.totalCount++;
  }

  estimate(column: number, isUp: boolean): number {
    const at = 2 * column + Number(isUp);
    return this.counts[at] > 0 ? this.sums[at] / this.counts[at] : this.mean;
  }

  observations(column: number): number {
    return Math.min(this.counts[2 * column], this.counts[2 * column + 1]);
  }
}
