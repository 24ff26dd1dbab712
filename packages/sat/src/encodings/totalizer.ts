import { type ClauseSink, checkLiteral } from './sink.js';
import { extendSum } from './unary.js';

/**
 * Counts true literals, and writes clauses only for the counts asked about (Martins, Joshi,
 * Manquinho and Lynce, "Incremental Cardinality Constraints for MaxSAT").
 */
export class Totalizer {
  /** The number of inputs. */
  readonly size: number;
  /** The totalizers whose counts this one adds. One input alone has none. */
  readonly halves: readonly [Totalizer, Totalizer] | undefined;
  private readonly digits: number[];

  constructor(
    private readonly sink: ClauseSink,
    inputs: readonly number[],
  ) {
    const middle = inputs.length >> 1;
    this.size = inputs.length;
    this.digits = middle === 0 ? inputs.map(checkLiteral) : [];
    this.halves =
      middle === 0
        ? undefined
        : [new Totalizer(sink, inputs.slice(0, middle)), new Totalizer(sink, inputs.slice(middle))];
  }

  /** The literals that `exceeds` has made so far, from count 0 up. */
  get outputs(): readonly number[] {
    return this.digits;
  }

  /**
   * A literal that is forced true when more than `count` inputs are, so its negation says "at most
   * `count`". It is `undefined` when there are not that many inputs.
   */
  exceeds(count: number): number | undefined {
    this.extend(count + 1);
    return this.digits[count];
  }

  private extend(length: number): void {
    if (!this.halves || this.digits.length >= Math.min(length, this.size)) return;
    const [left, right] = this.halves;
    left.extend(length);
    right.extend(length);
    extendSum(this.sink, left.digits, right.digits, this.digits, length);
  }
}
