import { clauseAt, type Formula, FormulaBuilder, type Meter, type Task } from '@pincer/core';
import { overRows } from '../slices.js';

/** The priced formula's costs stay below this, so a cost matrix holds them exactly. */
const GREATEST_TOTAL = 2 ** 46;

/** An assignment's false clauses weigh at least (its cost in `priced` − `offset`) ÷ `scale`. */
export interface PricedFormula {
  readonly priced: Formula;
  readonly offset: number;
  /** A power of 2. */
  readonly scale: number;
}

/**
 * The Lagrangian at the given multipliers, as a formula whose cost matrix it is.
 *
 * A clause of k literals, f of them false, costs at least 1 − L = f − (k − 1), which is k unit
 * clauses less a constant. It also costs at least its own term W in a cost matrix. So any whole
 * numbers a, b ≥ 0 that add up to no more than its weight give the bound a·W + b·(1 − L), whatever
 * the multipliers are. They are chosen by the identity 1 − Q = (k·W + (k − 2)(1 − L)) ÷ 2(k − 1).
 */
export function* pricedFormula(
  formula: Formula,
  multipliers: Float64Array,
  meter: Meter,
): Task<PricedFormula> {
  const { starts, literals, weights, hardCount, clauseCount } = formula;
  const softClauses = [hardCount, clauseCount] as const;
  let total = 1;
  yield* overRows(meter, starts, softClauses, { perRow: 1, perEntry: 0 }, (from, to) => {
    for (let c = from; c < to; c++) total += weights[c] * (starts[c + 1] - starts[c]);
  });
  const scale = 2 ** Math.floor(Math.log2(GREATEST_TOTAL / total));
  const builder = new FormulaBuilder(formula.variableCount);
  const units = new Float64Array(2 * formula.variableCount);
  let offset = 0;
  yield* overRows(meter, starts, softClauses, { perRow: 20, perEntry: 4 }, (from, to) => {
    for (let clause = from; clause < to; clause++) {
      const length = starts[clause + 1] - starts[clause];
      const weight = Math.floor(scale * weights[clause]);
      const lambda = multipliers[2 * clause];
      const mu = multipliers[2 * clause + 1];
      const partOfTerm = length > 1 ? (mu * length) / (2 * (length - 1)) : 0;
      const a = Math.min(weight, Math.floor(weight * partOfTerm));
      const b = Math.max(0, Math.min(weight - a, Math.floor(weight * (lambda + mu - partOfTerm))));
      builder.addSoft(clauseAt(formula, clause), a);
      for (let i = starts[clause]; i < starts[clause + 1]; i++) units[literals[i]] += b;
      offset += b * (length - 1);
    }
  });
  for (let literal = 0; literal < units.length; literal++) {
    builder.addSoft([literal], units[literal]);
    if (meter.add(10)) yield Math.ceil(meter.take());
  }
  return { priced: builder.build(), offset, scale };
}
