import {
  type Assignment,
  type Context,
  overClauses,
  prepareOccurrences,
  type Task,
} from '@pincer/core';
import { ProbSatWalk } from './probsat-walk.js';
import { randomize } from './random-assignment.js';

const MOST_BREAKS = 63;
/** The base of the exponential rule, for clauses of 4, 5, 6, and 7 or more literals. */
const BASES = [3, 3.7, 5.1, 5.4];

/**
 * The chance of a flip falls with the clauses that it breaks: as a power for 3-SAT, and
 * exponentially for longer clauses (Balint and Schöning, "Choosing probability distributions for
 * stochastic local search and the role of make versus break").
 */
function oddsByBreaks(meanLength: number, cb: number | undefined): Float64Array {
  const length = Math.round(meanLength);
  const base = cb ?? BASES[Math.min(length - 4, BASES.length - 1)];
  return Float64Array.from({ length: MOST_BREAKS + 1 }, (_, breaks) =>
    length <= 3 ? (0.9 + breaks) ** -(cb ?? 2.06) : base ** -breaks,
  );
}

export function* search(
  context: Context,
  cb: number | undefined,
  start?: Assignment,
): Task<Assignment> {
  const { formula, random } = context;
  const clauseCount = formula.hardCount || formula.clauseCount;
  const values = start ?? randomize(new Uint8Array(formula.variableCount), random);
  const odds = oddsByBreaks(formula.starts[clauseCount] / clauseCount, cb);
  yield* prepareOccurrences(formula);
  const walk = new ProbSatWalk(formula, values, clauseCount, odds);
  yield* overClauses(formula, (from, to) => walk.count(from, to), 0, clauseCount);
  for (;;) {
    const work = walk.advance(random);
    context.note({ flips: walk.flips });
    if (walk.falseClauses.size === 0) return values;
    if (formula.hardCount === 0) context.offer(values, softCost(context, walk));
    yield work + walk.falseClauses.size;
  }
}

function softCost({ formula }: Context, { falseClauses }: ProbSatWalk): number {
  let cost = Number(formula.constant);
  for (let i = 0; i < falseClauses.size; i++) cost += formula.weights[falseClauses.items[i]];
  return cost;
}
