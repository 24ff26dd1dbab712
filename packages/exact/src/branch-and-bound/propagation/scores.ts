import { negate } from '@pincer/core';
import { NONE, type NodeFormula } from './node-formula.js';

/** Assigning a variable of a binary clause makes a unit, so it counts more than the others. */
const BINARY_FACTOR = 2;
/** Tells apart the variables that have one sign only. */
const SUM_FACTOR = 0.01;

/** How much each literal weighs in a node's formula. */
export class Scores {
  /** The weight of the clauses that hold each literal. */
  private readonly totals: Float64Array;
  /** The same, by the length of each clause, and with hard clauses at a finite weight. */
  private readonly scores: Float64Array;
  private readonly keys: Float64Array;

  constructor(
    private readonly formula: NodeFormula,
    private readonly hardWeight: number,
  ) {
    this.totals = new Float64Array(formula.firstClause);
    this.keys = new Float64Array(formula.firstClause);
    this.scores = new Float64Array(formula.firstClause);
  }

  measure(): void {
    const { totals, scores, hardWeight } = this;
    const { variables, variableCount, starts, literals, weights } = this.formula;
    const { firstClause, clauseCount } = this.formula;
    for (let i = 0; i < variableCount; i++) {
      for (let literal = variables[i]; literal <= negate(variables[i]); literal++) {
        totals[literal] = weights[literal];
        scores[literal] = Math.min(weights[literal], Number.MAX_SAFE_INTEGER);
      }
    }
    for (let clause = firstClause; clause < clauseCount; clause++) {
      const weight = weights[clause];
      if (weight === 0) continue;
      const start = starts[clause];
      const end = starts[clause + 1];
      const factor = end - start === 2 ? BINARY_FACTOR : 1 / (end - start - 2);
      const share = factor * (weight < Infinity ? weight : hardWeight);
      for (let i = start; i < end; i++) {
        totals[literals[i]] += weight;
        scores[literals[i]] += share;
      }
    }
  }

  /** The heavier literal of the variable whose two branches both change the most. */
  choose(): number {
    const { scores } = this;
    const { variables, variableCount } = this.formula;
    let chosen = NONE;
    let highest = 0;
    for (let i = 0; i < variableCount; i++) {
      const positive = scores[variables[i]];
      const negative = scores[negate(variables[i])];
      const score = positive * negative + SUM_FACTOR * (positive + negative);
      if (score <= highest) continue;
      highest = score;
      chosen = positive >= negative ? variables[i] : negate(variables[i]);
    }
    return chosen;
  }

  /** Lists the lighter literal of each variable, those of the best branching variables first. */
  rank(order: Int32Array): void {
    const { scores, keys } = this;
    const { variables, variableCount } = this.formula;
    for (let i = 0; i < variableCount; i++) {
      const literal = variables[i];
      order[i] = scores[literal] <= scores[negate(literal)] ? literal : negate(literal);
      keys[order[i]] = scores[literal] * scores[negate(literal)];
    }
    // Shell's sort, since the built-in one would allocate.
    let gap = 1;
    while (9 * gap < variableCount) gap = 3 * gap + 1;
    for (; gap > 0; gap = (gap / 3) | 0) {
      for (let i = gap; i < variableCount; i++) {
        const literal = order[i];
        let at = i;
        for (; at >= gap && keys[order[at - gap]] < keys[literal]; at -= gap) {
          order[at] = order[at - gap];
        }
        order[at] = literal;
      }
    }
  }

  /**
   * The dominating unit clause rule: the literal of this variable whose unit outweighs all the
   * clauses of its opposite, or `NONE`. Making it true never raises a cost.
   * A pure literal is the case of no such clauses.
   */
  dominant(literal: number): number {
    const { weights } = this.formula;
    if (weights[literal] >= this.totals[negate(literal)]) return literal;
    return weights[negate(literal)] >= this.totals[literal] ? negate(literal) : NONE;
  }
}
