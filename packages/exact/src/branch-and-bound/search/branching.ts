import {
  type Formula,
  FREE,
  literalOf,
  type SearchNode,
  satisfyingValue,
  shapeOf,
  variableOf,
} from '@pincer/core';

/** What a clause adds to the score of its literals, for each length that it still has. */
const LENGTH_FACTORS = [0, 1, 1, 0.25, 0.06];

/** The rule for nodes at which no bounder gives advice. It takes one pass over the formula. */
export class Branching {
  private scores: Float64Array | undefined;

  /** `formula` is the exact one: rounding its weights may have dropped clauses from the node's. */
  constructor(
    private readonly formula: Formula,
    private readonly node: SearchNode,
  ) {}

  /** A literal whose two signs both weigh much, or −1 when every clause is decided. */
  choose(): number {
    const scores = this.scoreLiterals();
    let chosen = -1;
    let highest = 0;
    for (let variable = 0; variable < this.formula.variableCount; variable++) {
      const positive = scores[literalOf(variable)];
      const negative = scores[literalOf(variable, true)];
      const score = positive * negative + positive + negative;
      if (score <= highest) continue;
      highest = score;
      chosen = literalOf(variable, negative > positive);
    }
    return chosen;
  }

  private scoreLiterals(): Float64Array {
    const { starts, literals, weights, clauseCount, variableCount } = this.formula;
    const { values } = this.node;
    const hardWeight = Math.max(1, shapeOf(this.formula).heaviest);
    this.scores ??= new Float64Array(2 * variableCount);
    const scores = this.scores.fill(0);
    for (let clause = 0; clause < clauseCount; clause++) {
      const end = starts[clause + 1];
      let length = 0;
      let i = starts[clause];
      for (; i < end; i++) {
        const value = values[variableOf(literals[i])];
        if (value === satisfyingValue(literals[i])) break;
        if (value === FREE) length++;
      }
      if (i < end) continue;
      const factor = LENGTH_FACTORS[Math.min(length, LENGTH_FACTORS.length - 1)];
      const share = factor * Math.min(weights[clause], hardWeight);
      for (i = starts[clause]; i < end; i++) {
        if (values[variableOf(literals[i])] === FREE) scores[literals[i]] += share;
      }
    }
    return scores;
  }
}
