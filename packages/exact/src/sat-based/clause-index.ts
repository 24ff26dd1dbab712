import { type Formula, overClauses, prepareOccurrences, type Task } from '@pincer/core';

/**
 * Where each literal occurs. Most of an encoding is hard binary clauses, so each of those is given
 * by its other literal, which spares a visit to the clause.
 */
export interface ClauseIndex {
  readonly formula: Formula;
  /** Literal l has its partners from `starts[l]`, and its other clauses from `middles[l]`. */
  readonly starts: Int32Array;
  readonly middles: Int32Array;
  readonly entries: Int32Array;
}

export function* indexClauses(formula: Formula): Task<ClauseIndex> {
  const { literals, hardCount } = formula;
  const { starts } = yield* prepareOccurrences(formula);
  const middles = starts.slice(0, -1);
  const ends = starts.slice(1);
  const entries = new Int32Array(literals.length);
  yield* overClauses(formula, (from, to) => {
    for (let clause = from; clause < to; clause++) {
      const first = formula.starts[clause];
      const end = formula.starts[clause + 1];
      if (clause < hardCount && end - first === 2) {
        entries[middles[literals[first]]++] = literals[first + 1];
        entries[middles[literals[first + 1]]++] = literals[first];
      } else {
        for (let i = first; i < end; i++) entries[--ends[literals[i]]] = clause;
      }
    }
  });
  return { formula, starts, middles, entries };
}
