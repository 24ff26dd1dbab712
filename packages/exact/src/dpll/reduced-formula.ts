import { type Formula, literalOf, type Meter, negate, occurrencesOf } from '@pincer/core';

/** A clause counts this many times as much for each literal that it has lost. */
const SHORTENING = 3.3;
const LEAST_TENDENCY = 0.1;
const MOST_TENDENCY = 20;
export const CONFLICT = -1;

/**
 * The hard clauses under a partial assignment. Every occurrence of a false literal is visited, and
 * not only two watches, since a lookahead measures all the clauses that it shortens.
 */
export class ReducedFormula {
  /** By literal: 1 for true, −1 for false and 0 for unassigned. */
  readonly values: Int8Array;
  /**
   * By literal: how strongly its clauses want it true, relative to the mean (Mijnders, de Wilde and
   * Heule, "Symbiosis of Search and Heuristics for Random 3-SAT").
   */
  readonly tendencies: Float64Array;
  readonly trail: Int32Array;
  trailSize = 0;
  /** By literal: its factor in the weight of a clause. A true one makes that 0. */
  private readonly factors: Float64Array;
  /** The two other literals of each short clause that a literal is in, padded with a false one. */
  private readonly pairs: Int32Array;
  private readonly pairStarts: Int32Array;
  private readonly longClauses: Int32Array;
  private readonly longStarts: Int32Array;

  constructor(
    private readonly formula: Formula,
    private readonly meter: Meter,
  ) {
    const { variableCount, starts, literals, hardCount } = formula;
    const padding = literalOf(variableCount);
    this.values = new Int8Array(padding + 1);
    this.values[padding] = -1;
    this.tendencies = new Float64Array(padding).fill(1);
    this.factors = new Float64Array(padding + 1).fill(1);
    this.factors[padding] = SHORTENING;
    this.trail = new Int32Array(variableCount);
    this.pairs = new Int32Array(2 * starts[hardCount]).fill(padding);
    this.pairStarts = new Int32Array(padding + 1);
    this.longClauses = new Int32Array(starts[hardCount]);
    this.longStarts = new Int32Array(padding + 1);
    const occurrences = occurrencesOf(formula);
    for (let literal = 0, pair = 0, long = 0; literal < padding; literal++) {
      for (let i = occurrences.starts[literal]; i < occurrences.starts[literal + 1]; i++) {
        const clause = occurrences.clauses[i];
        if (clause >= hardCount) break;
        if (starts[clause + 1] - starts[clause] > 3) {
          this.longClauses[long++] = clause;
          continue;
        }
        for (let j = starts[clause], to = pair; j < starts[clause + 1]; j++) {
          if (literals[j] !== literal) this.pairs[to++] = literals[j];
        }
        pair += 2;
      }
      this.pairStarts[literal + 1] = pair;
      this.longStarts[literal + 1] = long;
    }
    meter.add(4 * starts[hardCount] + padding);
  }

  /**
   * Makes an unassigned literal true, and propagates. Returns `CONFLICT`, or the weight of the
   * clauses that it shortened, which is 0 only if it satisfied all that it touched.
   */
  assume(literal: number): number {
    const { values, trail, pairs, pairStarts, longStarts, factors } = this;
    let next = this.trailSize;
    let shortened = 0;
    let work = 0;
    this.assign(literal);
    while (next < this.trailSize && shortened !== CONFLICT) {
      const falsified = negate(trail[next++]);
      const end = pairStarts[falsified + 1];
      work += 6 + end - pairStarts[falsified];
      for (let i = pairStarts[falsified]; i < end; i += 2) {
        const one = pairs[i];
        const other = pairs[i + 1];
        const oneValue = values[one];
        const otherValue = values[other];
        if (oneValue + otherValue >= 0) {
          if ((oneValue | otherValue) === 0) shortened += factors[one] * factors[other];
        } else if (oneValue === otherValue) {
          shortened = CONFLICT;
          break;
        } else {
          this.assign(oneValue === 0 ? one : other);
        }
      }
      for (let i = longStarts[falsified]; i < longStarts[falsified + 1] && shortened >= 0; i++) {
        const weight = this.visitLong(this.longClauses[i]);
        shortened = weight === CONFLICT ? CONFLICT : shortened + weight;
      }
    }
    this.meter.add(work);
    return shortened;
  }

  undo(trailSize: number): void {
    const { values, trail } = this;
    for (let i = trailSize; i < this.trailSize; i++) {
      values[trail[i]] = 0;
      values[negate(trail[i])] = 0;
    }
    this.trailSize = trailSize;
  }

  /** One round of the tendencies' recursion, from those of the node before. */
  updateTendencies(): void {
    const { values, tendencies, factors, pairs, pairStarts, longStarts, longClauses } = this;
    const { starts, literals } = this.formula;
    this.updateFactors();
    let total = 0;
    let work = 0;
    for (let literal = 0; literal < tendencies.length; literal++) {
      if (values[literal] !== 0) continue;
      let tendency = LEAST_TENDENCY;
      const end = pairStarts[literal + 1];
      for (let i = pairStarts[literal]; i < end; i += 2) {
        tendency += factors[pairs[i]] * factors[pairs[i + 1]];
      }
      work += end - pairStarts[literal];
      for (let i = longStarts[literal]; i < longStarts[literal + 1]; i++) {
        const clause = longClauses[i];
        let weight = SHORTENING ** 3 / factors[literal];
        for (let j = starts[clause]; j < starts[clause + 1] && weight > 0; j++) {
          weight *= factors[literals[j]] / SHORTENING;
          work += 2;
        }
        tendency += Math.min(weight, MOST_TENDENCY ** 2);
      }
      tendencies[literal] = tendency;
      total += tendency;
    }
    const scale = (2 * (this.trail.length - this.trailSize)) / total;
    for (let literal = 0; literal < tendencies.length; literal++) {
      if (values[literal] !== 0) continue;
      tendencies[literal] = Math.min(scale * tendencies[literal], MOST_TENDENCY);
    }
    this.updateFactors();
    this.meter.add(3 * tendencies.length + (work >> 2));
  }

  private updateFactors(): void {
    const { values, tendencies, factors } = this;
    for (let literal = 0; literal < tendencies.length; literal++) {
      const value = values[literal];
      factors[literal] = value === 0 ? tendencies[negate(literal)] : value < 0 ? SHORTENING : 0;
    }
  }

  private assign(literal: number): void {
    this.values[literal] = 1;
    this.values[negate(literal)] = -1;
    this.trail[this.trailSize++] = literal;
  }

  private visitLong(clause: number): number {
    const { values, factors } = this;
    const { starts, literals } = this.formula;
    let weight = SHORTENING ** 2;
    let openCount = 0;
    let open = 0;
    this.meter.add(2 + ((starts[clause + 1] - starts[clause]) >> 1));
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const value = values[literals[i]];
      if (value > 0) return 0;
      if (value < 0) continue;
      open = literals[i];
      openCount++;
      weight *= factors[open] / SHORTENING;
    }
    if (openCount === 1) this.assign(open);
    if (openCount < 2) return openCount === 0 ? CONFLICT : 0;
    return Math.min(Math.max(weight, Number.EPSILON), MOST_TENDENCY ** 2);
  }
}
