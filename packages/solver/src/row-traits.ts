import { ALWAYS, type Formula, linearCostOf, type Structure, sizeOf } from '@pincer/core';

/** What the pipeline for integers, rows and global constraints is chosen by. */
export interface RowTraits {
  /** The columns and longer soft clauses that have a cost. */
  readonly costTerms: number;
  /** The part of the rules' terms that lie in unguarded rows which do more than count Booleans. */
  readonly weighted: number;
  /** The part that lie in guarded rows and global constraints, of which an LP sees little. */
  readonly hidden: number;
  /** Guarded rows on two integers: the way that a schedule or a tour is spelt out by hand. */
  readonly precedences: number;
  /** Rows that say "exactly one". */
  readonly choices: number;
}

export function rowTraitsOf(formula: Formula, { rows, ranges }: Structure): RowTraits {
  const { costs, longerClauses } = linearCostOf(formula);
  let hidden = sizeOf(formula) - formula.literals.length - rows.columns.length;
  let [weighted, precedences, choices] = [0, 0, 0];
  for (let row = 0; row < rows.guards.length; row++) {
    const length = rows.starts[row + 1] - rows.starts[row];
    let integers = 0;
    let units = 0;
    for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
      if (ranges[rows.columns[i]] > 1) integers++;
      if (Math.abs(rows.values[i]) === 1) units++;
    }
    if (rows.guards[row] !== ALWAYS) {
      hidden += length;
      if (length === 2 && integers === 2 && units === 2) precedences++;
    } else if (integers > 0 || units < length) weighted += length;
    else if (rows.lower[row] === 1 && rows.upper[row] === 1) choices++;
  }
  const softLiterals = formula.literals.length - formula.starts[formula.hardCount];
  const size = Math.max(1, sizeOf(formula) - softLiterals);
  return {
    costTerms: costs.reduce((count, cost) => count + (cost === 0 ? 0 : 1), longerClauses.length),
    weighted: weighted / size,
    hidden: hidden / size,
    precedences,
    choices,
  };
}
