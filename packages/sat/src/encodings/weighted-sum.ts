import { gcd, negate, PincerError } from '@pincer/core';
import { encodeAdders, estimateAdders } from './adders.js';
import { type ClauseSink, checkLiteral } from './sink.js';
import { type Comparator, encodeWatchdog, estimateWatchdog } from './watchdog.js';

/** A literal that adds `weight` to a sum when it is true. */
export interface Term {
  readonly literal: number;
  readonly weight: bigint;
}

/** The watchdog propagates far better than adders, so it is used up to this many clauses. */
const WATCHDOG_CLAUSES = 400_000;

/** A sum of terms with weights of 0 or more, to be bounded by any number from 0 to `greatest`. */
export class WeightedSum {
  /** About how many clauses the first call of `atMost` writes. */
  readonly estimatedClauses: number;
  private readonly columns: number[][] = [];
  private readonly tooHeavy: number[] = [];
  private readonly unit: bigint;
  private readonly usesAdders: boolean;
  private conditionsFor: Comparator | undefined;

  constructor(
    private readonly sink: ClauseSink,
    terms: readonly Term[],
    private readonly greatest: bigint,
  ) {
    const counted: Term[] = [];
    for (const term of terms) {
      checkLiteral(term.literal);
      if (term.weight < 0n) {
        throw new PincerError('usage', `A weighted sum takes no negative weight: ${term.weight}.`);
      }
      if (term.weight > greatest) this.tooHeavy.push(term.literal);
      else counted.push(term);
    }
    this.unit = counted.reduce((divisor, { weight }) => gcd(weight, divisor), 0n) || 1n;
    for (const { literal, weight } of counted) {
      for (let rest = weight / this.unit, j = 0; rest > 0n; rest >>= 1n, j++) {
        this.columns[j] ??= [];
        if (rest & 1n) this.columns[j].push(literal);
      }
    }
    const watchdog = estimateWatchdog(this.columns, greatest / this.unit);
    this.usesAdders = watchdog > WATCHDOG_CLAUSES;
    this.estimatedClauses = this.usesAdders ? estimateAdders(this.columns) : watchdog;
  }

  /** Writes the sum's clauses in short steps, which spares the first `atMost` from doing it at once. */
  *write(): Generator<void> {
    const { sink, columns, greatest, unit } = this;
    if (this.conditionsFor || columns.length === 0) return;
    this.conditionsFor = yield* this.usesAdders
      ? encodeAdders(sink, columns)
      : encodeWatchdog(sink, columns, greatest / unit);
  }

  /** Literals that can all be true exactly when the sum is at most `bound`. */
  atMost(bound: bigint): number[] {
    const { greatest, unit } = this;
    if (bound < 0n || bound > greatest) {
      throw new PincerError('usage', `This sum takes a bound from 0 to ${greatest}, not ${bound}.`);
    }
    const excluded = this.tooHeavy.map(negate);
    for (const _ of this.write());
    return excluded.concat(this.conditionsFor?.(bound / unit) ?? []);
  }
}
