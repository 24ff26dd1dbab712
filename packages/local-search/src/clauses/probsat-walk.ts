import {
  type Assignment,
  type Formula,
  literalOf,
  negate,
  type Occurrences,
  occurrencesOf,
  type Random,
  SLICE,
  variableOf,
} from '@pincer/core';
import { IndexSet } from './index-set.js';
import { tallyClauses } from './tallies.js';

const FLIP_WORK = 20;

/**
 * The walk of probSAT over the first `clauseCount` clauses. It keeps break counts alone, which
 * spares it the pass over a clause that full scores need whenever one turns true or false.
 */
export class ProbSatWalk {
  readonly falseClauses: IndexSet;
  flips = 0;
  /** The number of clauses that each variable alone satisfies. */
  private readonly breaks: Int32Array;
  /** For each clause, the number of its true literals and then the XOR of their variables. */
  private readonly tallies: Int32Array;
  private readonly occurrences: Occurrences;

  /** `odds[b]` is the relative chance of a flip that breaks b clauses; the last serves for more. */
  constructor(
    private readonly formula: Formula,
    readonly values: Assignment,
    private readonly clauseCount: number,
    private readonly odds: Float64Array,
  ) {
    this.falseClauses = new IndexSet(clauseCount);
    this.breaks = new Int32Array(formula.variableCount);
    this.tallies = new Int32Array(2 * clauseCount);
    this.occurrences = occurrencesOf(formula);
  }

  /** Takes in a range of clauses. Every clause must be taken in before the first flip. */
  count(from: number, to: number): void {
    tallyClauses(this.formula, this.values, this.tallies, from, to);
    for (let clause = from; clause < to; clause++) {
      const trueCount = this.tallies[2 * clause];
      if (trueCount === 0) this.falseClauses.add(clause);
      else if (trueCount === 1) this.breaks[this.tallies[2 * clause + 1]]++;
    }
  }

  /** Flips for about a slice, or until no clause is false, and returns the work done. */
  advance(random: Random): number {
    const { falseClauses } = this;
    const { starts } = this.formula;
    let work = 0;
    while (work < SLICE && falseClauses.size > 0) {
      // One draw serves twice: its whole part picks the clause, and the rest the variable.
      const draw = random.float() * falseClauses.size;
      const place = Math.floor(draw);
      const clause = falseClauses.items[place];
      work += starts[clause + 1] - starts[clause];
      work += this.makeTrue(this.pickLiteral(clause, draw - place));
    }
    return work;
  }

  private oddsOf(literal: number): number {
    return this.odds[Math.min(this.breaks[variableOf(literal)], this.odds.length - 1)];
  }

  private pickLiteral(clause: number, fraction: number): number {
    const { starts, literals } = this.formula;
    const last = starts[clause + 1] - 1;
    let total = 0;
    for (let i = starts[clause]; i <= last; i++) total += this.oddsOf(literals[i]);
    let left = total * fraction;
    for (let i = starts[clause]; i < last; i++) {
      left -= this.oddsOf(literals[i]);
      if (left < 0) return literals[i];
    }
    return literals[last];
  }

  private makeTrue(literal: number): number {
    const { tallies, breaks, falseClauses, clauseCount } = this;
    const { starts, clauses } = this.occurrences;
    const variable = variableOf(literal);
    const opposite = negate(literal);
    this.values[variable] ^= 1;
    this.flips++;
    let made = 0;
    for (let i = starts[literal], end = starts[literal + 1]; i < end; i++) {
      const clause = clauses[i];
      if (clause >= clauseCount) break;
      const trueCount = tallies[2 * clause]++;
      const others = tallies[2 * clause + 1];
      tallies[2 * clause + 1] = others ^ variable;
      // Written as arithmetic, since a branch here is mispredicted about half the time.
      const wasAlone = +(trueCount === 1);
      breaks[others & -wasAlone] -= wasAlone;
      if (trueCount !== 0) continue;
      falseClauses.remove(clause);
      made++;
    }
    for (let i = starts[opposite], end = starts[opposite + 1]; i < end; i++) {
      const clause = clauses[i];
      if (clause >= clauseCount) break;
      const trueCount = --tallies[2 * clause];
      const others = tallies[2 * clause + 1] ^ variable;
      tallies[2 * clause + 1] = others;
      const isAlone = +(trueCount === 1);
      breaks[others & -isAlone] += isAlone;
      if (trueCount === 0) falseClauses.add(clause);
    }
    breaks[variable] = made;
    return FLIP_WORK + starts[literalOf(variable + 1)] - starts[literalOf(variable)];
  }
}
