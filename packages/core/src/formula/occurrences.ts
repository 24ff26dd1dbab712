import { SLICE, type Task } from '../tasks/task.js';
import type { Formula } from './formula.js';
import { slicedView } from './sliced-view.js';

/** Literal l occurs in clauses[starts[l]] up to, but not including, clauses[starts[l + 1]]. */
export interface Occurrences {
  readonly starts: Int32Array;
  /** In rising order for each literal, so hard clauses come first. */
  readonly clauses: Int32Array;
}

/** Each literal touches memory at random, so this many take about a slice of work. */
export const STEP_LITERALS = SLICE / 4;

function count({ literals }: Formula, { starts }: Occurrences, first: number): void {
  const end = Math.min(first + STEP_LITERALS, literals.length);
  for (let i = first; i < end; i++) starts[literals[i]]++;
}

/** Files the literals before `end`, which lie in `last` or before it. Returns the clause reached. */
function place(formula: Formula, lists: Occurrences, end: number, last: number): number {
  const { literals, starts: clauseStarts } = formula;
  const { starts, clauses } = lists;
  let clause = last;
  for (let i = end - 1, first = Math.max(0, end - STEP_LITERALS); i >= first; i--) {
    if (i < clauseStarts[clause]) clause--;
    clauses[--starts[literals[i]]] = clause;
  }
  return clause;
}

const view = slicedView(function* (formula) {
  const { length } = formula.literals;
  const starts = new Int32Array(2 * formula.variableCount + 1);
  const lists: Occurrences = { starts, clauses: new Int32Array(length) };
  for (let first = 0; first < length; first += STEP_LITERALS) {
    if (first > 0) yield SLICE;
    count(formula, lists, first);
  }
  for (let literal = 1; literal < starts.length; literal++) starts[literal] += starts[literal - 1];
  // Each entry now marks the end of its list. Filling backwards moves it to the start.
  for (let end = length, clause = formula.clauseCount - 1; end > 0; end -= STEP_LITERALS) {
    if (end < length) yield SLICE;
    clause = place(formula, lists, end, clause);
  }
  return lists;
});

/** Builds the lists in one go, unless they exist. On a large formula, prepare them first. */
export const occurrencesOf: (formula: Formula) => Occurrences = view.of;

/** `occurrencesOf`, built in slices. */
export const prepareOccurrences: (formula: Formula) => Task<Occurrences> = view.prepare;
