import { derivedView, type Formula } from './formula.js';

/** The measurements by which plugins and strategies judge a formula. */
export interface Shape {
  readonly softCount: number;
  readonly longestHard: number;
  readonly longestSoft: number;
  /** The least and greatest soft weight, or 0 with no soft clauses. */
  readonly lightest: number;
  readonly heaviest: number;
  /** No hard clauses or constraints, and at most two literals in a clause. */
  readonly isQuadratic: boolean;
}

export const shapeOf: (formula: Formula) => Shape = derivedView((formula) => {
  const { starts, weights, hardCount, clauseCount } = formula;
  let longestHard = 0;
  let longestSoft = 0;
  let lightest = clauseCount > hardCount ? Infinity : 0;
  let heaviest = 0;
  for (let clause = 0; clause < hardCount; clause++) {
    longestHard = Math.max(longestHard, starts[clause + 1] - starts[clause]);
  }
  for (let clause = hardCount; clause < clauseCount; clause++) {
    longestSoft = Math.max(longestSoft, starts[clause + 1] - starts[clause]);
    lightest = Math.min(lightest, weights[clause]);
    heaviest = Math.max(heaviest, weights[clause]);
  }
  const isQuadratic = hardCount === 0 && !formula.structure && longestSoft <= 2;
  const softCount = clauseCount - hardCount;
  return { softCount, longestHard, longestSoft, lightest, heaviest, isQuadratic };
});
