import type { PartAnswer, PartRequest } from './part-job.js';

/**
 * The proof of L at one point, which may take several attempts at each part. In a solution of the
 * whole, a variable's copies agree and their prices cancel. So its cost is the sum of its priced
 * costs in the parts, and at least the sum of their bounds, whichever attempt proved each.
 */
export class Proof {
  readonly answers: (PartAnswer | undefined)[];
  private readonly bounds: bigint[];
  private sum = 0n;
  private isInfeasible = false;

  /** The prices of `requests` are the point's, rounded to multiples of 1 ÷ `steps`. */
  constructor(
    readonly point: Float64Array,
    readonly steps: number,
    private readonly requests: readonly PartRequest[],
  ) {
    this.answers = requests.map(() => undefined);
    // Before any attempt, a part costs at least the sum of its negative prices.
    this.bounds = requests.map(({ prices }) =>
      prices.reduce((sum, price) => (price < 0 ? sum + BigInt(price) : sum), 0n),
    );
    for (const bound of this.bounds) this.sum += bound;
  }

  /** In scaled units, and without the formula's constant. */
  get bound(): bigint | 'infeasible' {
    return this.isInfeasible ? 'infeasible' : this.sum;
  }

  /** The parts that another attempt may raise. */
  get open(): PartRequest[] {
    return this.requests.filter(
      ({ part }) => (this.answers[part]?.state ?? 'partial') === 'partial',
    );
  }

  get isAbandoned(): boolean {
    return this.answers.some((answer) => answer?.state === 'abandoned');
  }

  record(answer: PartAnswer, part: number): void {
    const { bound } = answer;
    this.answers[part] = answer;
    if (bound === 'infeasible') this.isInfeasible = true;
    else if (bound > this.bounds[part]) {
      this.sum += bound - this.bounds[part];
      this.bounds[part] = bound;
    }
  }
}
