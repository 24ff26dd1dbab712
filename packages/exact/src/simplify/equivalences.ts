import {
  type Formula,
  isNegated,
  negate,
  occurrencesOf,
  prepareOccurrences,
  type Task,
} from '@pincer/core';
import type { ReconstructionStack } from './reconstruction-stack.js';
import { emptyLike, identity, rewrite } from './rewrite.js';
import type { SimplifyProof } from './simplify-proof.js';

const DONE = 2 ** 31 - 1;

/**
 * Maps each literal to the least literal of its strongly connected component in the graph of
 * binary hard clauses (Tarjan's algorithm, with its own stack). The graph is symmetric under
 * negation, so the map commutes with negation unless a literal is equivalent to its opposite.
 */
function findRepresentatives(formula: Formula): Int32Array {
  const { starts, literals, hardCount } = formula;
  const occurrences = occurrencesOf(formula);
  const count = 2 * formula.variableCount;
  const representatives = identity(formula.variableCount);
  const order = new Int32Array(count);
  const lowest = new Int32Array(count);
  const cursors = new Int32Array(count);
  const path = new Int32Array(count);
  const pending = new Int32Array(count);
  let visited = 0;
  let depth = 0;
  let pendingCount = 0;

  const enter = (literal: number): void => {
    order[literal] = ++visited;
    lowest[literal] = visited;
    cursors[literal] = occurrences.starts[negate(literal)];
    path[depth++] = literal;
    pending[pendingCount++] = literal;
  };
  const closeComponent = (root: number): void => {
    const first = pending.lastIndexOf(root, pendingCount - 1);
    let least = root;
    for (let i = first; i < pendingCount; i++) least = Math.min(least, pending[i]);
    for (let i = first; i < pendingCount; i++) {
      representatives[pending[i]] = least;
      lowest[pending[i]] = DONE;
    }
    pendingCount = first;
  };

  for (let root = 0; root < count; root++) {
    if (order[root] === 0) enter(root);
    while (depth > 0) {
      const literal = path[depth - 1];
      if (cursors[literal] === occurrences.starts[negate(literal) + 1]) {
        depth--;
        if (lowest[literal] === order[literal]) closeComponent(literal);
        else lowest[path[depth - 1]] = Math.min(lowest[path[depth - 1]], lowest[literal]);
        continue;
      }
      const clause = occurrences.clauses[cursors[literal]++];
      const first = starts[clause];
      if (clause >= hardCount || starts[clause + 1] - first !== 2) continue;
      const implied = literals[first] === negate(literal) ? literals[first + 1] : literals[first];
      if (order[implied] === 0) enter(implied);
      else lowest[literal] = Math.min(lowest[literal], lowest[implied]);
    }
  }
  return representatives;
}

/** Replaces literals that imply each other by one of them. */
export function* mergeEquivalentLiterals(
  formula: Formula,
  stack: ReconstructionStack,
  proof?: SimplifyProof,
): Task<Formula> {
  if (formula.hardCount === 0) return formula;
  yield* prepareOccurrences(formula);
  const substitution = findRepresentatives(formula);
  yield 2 * formula.literals.length;
  let hasMerged = false;
  for (let literal = 0; literal < substitution.length; literal++) {
    const representative = substitution[literal];
    if (representative === substitution[negate(literal)]) {
      proof?.derive([literal]);
      return emptyLike(formula).addHard([]).build();
    }
    if (representative === literal || isNegated(literal)) continue;
    // Replayed backwards: the literal is made false, and then true if its representative is.
    stack.push(literal, substitution, negate(literal), 1);
    stack.fix(negate(literal));
    hasMerged = true;
  }
  if (!hasMerged) return formula;
  const merged = yield* rewrite(formula, { substitution, proof });
  if (proof) yield* proof.restateClauses(substitution);
  return merged;
}
