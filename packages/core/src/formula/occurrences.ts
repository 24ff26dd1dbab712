import { derivedView, type Formula } from './formula.js';

/** Literal l occurs in clauses[starts[l]] up to, but not including, clauses[starts[l + 1]]. */
export interface Occurrences {
  readonly starts: Int32Array;
  /** In rising order for each literal, so hard clauses come first. */
  readonly clauses: Int32Array;
}

export const occurrencesOf: (formula: Formula) => Occurrences = derivedView((formula) => {
  const { literals } = formula;
  const starts = new Int32Array(2 * formula.variableCount + 1);
  for (let i = 0; i < literals.length; i++) starts[literals[i]]++;
  for (let literal = 1; literal < starts.length; literal++) starts[literal] += starts[literal - 1];
  // Each entry now marks the end of its list. Filling backwards moves it to the start.
  const clauses = new Int32Array(literals.length);
  for (let clause = formula.clauseCount - 1; clause >= 0; clause--) {
    for (let i = formula.starts[clause], end = formula.starts[clause + 1]; i < end; i++) {
      clauses[--starts[literals[i]]] = clause;
    }
  }
  return { starts, clauses };
});
