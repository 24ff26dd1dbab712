/**
 * Learns how much the LP's bound rises when a variable is moved to 0 or to 1 (Achterberg, Koch and
 * Martin, "Branching Rules Revisited").
 */
export class PseudoCosts {
  /** Indexed by 2·variable + value. */
  private readonly sums: Float64Array;
  private readonly counts: Int32Array;
  private totalSum = 1;
  private totalCount = 1;

  constructor(variableCount: number) {
    this.sums = new Float64Array(2 * variableCount);
    this.counts = new Int32Array(2 * variableCount);
  }

  record(variable: number, value: number, risePerUnit: number): void {
    this.sums[2 * variable + value] += risePerUnit;
    this.counts[2 * variable + value]++;
    this.totalSum += risePerUnit;
    this.totalCount++;
  }

  /** The product of the rises expected on the two sides: it is high only when both are. */
  score(variable: number, lpValue: number): number {
    return lpValue * this.rate(variable, 0) * (1 - lpValue) * this.rate(variable, 1);
  }

  private rate(variable: number, value: number): number {
    const at = 2 * variable + value;
    const mean = this.totalSum / this.totalCount;
    return this.counts[at] === 0 ? mean : this.sums[at] / this.counts[at] + mean / 1000;
  }
}
