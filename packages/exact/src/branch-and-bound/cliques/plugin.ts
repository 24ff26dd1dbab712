import { definePlugin, type Formula, type SearchNode } from '@pincer/core';
import { CliqueBound } from './clique-bound.js';
import {
  conflictGraphOf,
  forEachConflict,
  MOST_VERTICES,
  wantedLiterals,
} from './conflict-graph.js';

/** The file's own order often keeps natural groups together. */
function ordersToTry(formula: Formula, wanted: ReadonlyMap<number, number>): number[][] {
  const degrees = new Int32Array(2 * formula.variableCount);
  forEachConflict(formula, (a, b) => {
    degrees[a]++;
    degrees[b]++;
  });
  const weightOf = (literal: number): number => wanted.get(literal) ?? 0;
  const natural = [...wanted.keys()].sort((a, b) => a - b);
  const byDegree = natural.toSorted((a, b) => degrees[a] - degrees[b]);
  const byWeight = byDegree.toSorted((a, b) => weightOf(b) - weightOf(a));
  return [byDegree, byWeight, natural];
}

/** Keeps the order of vertices that gives the best bound at the first node. */
function openCliqueBound(node: SearchNode): CliqueBound {
  const wanted = wantedLiterals(node.formula);
  const candidates = ordersToTry(node.formula, wanted).map(
    (order) => new CliqueBound(node, conflictGraphOf(node.formula, wanted, order)),
  );
  const bounds = candidates.map((candidate) => candidate.bound(Infinity));
  return candidates[bounds.indexOf(Math.max(...bounds))];
}

export const cliques = definePlugin({
  name: 'cliques',
  contract: 'bounder',
  summary: 'Groups of soft units that hard binary clauses keep apart, as in clique solvers.',
  declines: (formula) =>
    wantedLiterals(formula).size > MOST_VERTICES
      ? `it takes at most ${MOST_VERTICES} literals with soft unit clauses`
      : undefined,
  create: () => ({ open: (_, node) => openCliqueBound(node) }),
});
