import { type Clauses, type Formula, formulaOf } from '@pincer/core';

const HUGE = 2n ** 63n;

// biome-ignore format: one formula to a line
const CASES: Record<string, Clauses> = {
  'one soft unit': { soft: [[1, [1]]] },
  'one hard unit': { hard: [[-1]] },
  'opposite soft units': { soft: [[2, [1]], [3, [-1]]] },
  'opposite hard units': { hard: [[1], [-1]], soft: [[1, [2]]] },
  'unused variables': { variableCount: 7, soft: [[1, [4]], [1, [-4]]] },
  'a constant': { soft: [[5, []], [1, [1, 2]], [1, [-1]], [1, [-2]]] },
  'repeated clauses': { soft: [[1, [1, 2]], [1, [2, 1]], [3, [-1]], [3, [-2]], [3, [-2]]] },
  'soft clauses that must all be false': { hard: [[1], [2]], soft: [[3, [-1]], [4, [-1, -2]]] },
  'hard clauses with no solution': { hard: [[1, 2], [1, -2], [-1, 2], [-1, -2]] },
  'one long clause': { soft: [[9, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]], [1, [-1]], [1, [1]]] },
  'weights that doubles confuse': { soft: [[HUGE, [1]], [HUGE - 1n, [-1]]] },
  'a huge constant': { soft: [[HUGE, []], [2, [1]], [1, [-1]]] },
};

export function degenerateFormulas(): [label: string, formula: Formula][] {
  return Object.entries(CASES).map(([label, clauses]) => [label, formulaOf(clauses)]);
}
