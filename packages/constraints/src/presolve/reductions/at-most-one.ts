import { negate, type Task } from '@pincer/core';
import { coverByCliques } from '../clique-cover.js';
import type { Draft, DraftRow } from '../draft.js';
import { binaryClauseOf, clauseOf } from '../row-shapes.js';

/**
 * Replaces binary clauses by rows that let at most one literal of a clique be true. An LP can keep
 * the clauses with every literal at a half, but not the row. A draft that has only clauses is left
 * so, since the plugins for clauses would have to encode the rows again.
 */
export function* mergeAtMostOnes(draft: Draft): Task {
  const ends: number[] = [];
  const clauses: DraftRow[] = [];
  let hasOtherRows = draft.globals.length > 0;
  yield* draft.eachRow((row) => {
    hasOtherRows ||= !clauseOf(draft, row);
    const clause = binaryClauseOf(draft, row);
    if (!clause) return;
    ends.push(negate(clause[0]), negate(clause[1]));
    clauses.push(row);
    draft.meter.add(10);
  });
  if (!hasOtherRows || clauses.length < 3) return;
  const { cliques, isCovered } = yield* coverByCliques(2 * draft.columnCount, ends, draft.meter);
  // No edge joins a literal to its negation, so a clique names a column once.
  for (const clique of cliques) draft.addAtLeast(clique.length - 1, clique.map(negate));
  for (const [edge, row] of clauses.entries()) if (isCovered[edge] === 1) draft.removeRow(row);
}
