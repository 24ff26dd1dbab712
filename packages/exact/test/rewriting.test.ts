import {
  coarsen,
  costOf,
  createRandom,
  FREE,
  isTrue,
  literalOf,
  NodeState,
  negate,
} from '@pincer/core';
import { randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { RewritingBound } from '../src/branch-and-bound/propagation/rewriting-bound.js';

const VARIABLES = 9;

/** The cost of an assignment in the formula that a bound has left behind. */
function residualCost(residual, assignment) {
  const { weights, starts, literals } = residual;
  let cost = residual.constant;
  for (const literal of residual.variables.subarray(0, residual.variableCount)) {
    cost += weights[isTrue(assignment, literal) ? negate(literal) : literal];
  }
  for (let clause = residual.firstClause; clause < residual.clauseCount; clause++) {
    let i = starts[clause];
    while (i < starts[clause + 1] && !isTrue(assignment, literals[i])) i++;
    if (i === starts[clause + 1]) cost += weights[clause];
  }
  return cost;
}

/** For each feasible completion along a random dive: its true cost less its residual cost. */
function* lossesOf(seed, findsSubsets) {
  const traits = { variables: VARIABLES, hard: seed % 4 ? 0 : 6, soft: 30 + (seed % 70) };
  const { formula } = coarsen(randomFormula(seed, traits));
  const node = new NodeState(formula);
  const bound = new RewritingBound(node, { cycleLengths: seed % 3 ? [] : [4, 8], findsSubsets });
  const random = createRandom(seed);
  for (let variable = 0; variable < 4; variable++) {
    bound.bound(Infinity);
    for (let bits = 0; bits < 2 ** (VARIABLES - variable); bits++) {
      const assignment = Uint8Array.from(node.values, (value, i) =>
        value === FREE ? (bits >> (i - variable)) & 1 : value,
      );
      const cost = costOf(formula, assignment);
      if (cost !== undefined) yield Number(cost) - residualCost(bound.formula, assignment);
    }
    node.assign(literalOf(variable, random.below(2) === 1));
  }
}

const SEEDS = 150;

test('resolution changes the cost of no completion', () => {
  for (let seed = 0; seed < SEEDS / 3; seed++) {
    expect([...lossesOf(seed, false)].filter((loss) => loss !== 0)).toEqual([]);
  }
});

test('subsets and their compensation clauses raise the cost of no completion', () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    expect([...lossesOf(seed, true)].filter((loss) => !(loss >= 0))).toEqual([]);
  }
});
