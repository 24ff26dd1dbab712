import { createRandom, isTrue, literalOf, negate } from '@pincer/core';
import { expect, test } from 'vitest';
import { SatSolver } from '../src/index.js';
import { assignments, drawLiterals, finish, SHORT_INTERVALS } from './harness.js';

const VARIABLES = 12;
const MOST_TRUE = 5;

/** At most `MOST_TRUE` variables are true. A late one infers nothing, and only finds conflicts. */
function connectAtMost(solver: SatSolver, isLate: boolean) {
  const literals = Array.from({ length: VARIABLES }, (_, v) => literalOf(v));
  const held = () =>
    [...trail.trail.subarray(0, trail.trailSize)].filter((one) => literals.includes(one));
  const trail = solver.connect({
    propagate(conflict) {
      if (isLate && trail.trailSize < VARIABLES) return 'fixpoint';
      if (held().length > MOST_TRUE) {
        for (const literal of held().slice(0, MOST_TRUE + 1)) conflict.push(negate(literal));
        return 'conflict';
      }
      const open =
        held().length < MOST_TRUE ? [] : literals.filter((one) => trail.values[one] === 0);
      for (const literal of open) trail.imply(negate(literal));
      return open.length > 0 ? 'unfinished' : 'fixpoint';
    },
    explain(_, clause) {
      for (const literal of held().slice(0, MOST_TRUE)) clause.push(negate(literal));
    },
    backtrack() {},
    check: () => true,
  });
}

test('with a propagator, answers and cores agree with brute force, and learnt clauses lose no model', () => {
  const allowed = [...assignments(VARIABLES)].filter(
    (one) => one.reduce((a, b) => a + b) <= MOST_TRUE,
  );
  let conflicts = 0;
  for (let seed = 0; seed < 30; seed++) {
    const random = createRandom(seed);
    let models = allowed;
    const allows = (literals: number[]) =>
      models.some((model) => literals.every((one) => isTrue(model, one)));
    const onLearn = (literals: Int32Array, size: number) =>
      expect(allows([...literals.subarray(0, size)].map(negate))).toBe(false);
    const analysisWork = seed % 3 === 0 ? -100 : 1e6;
    const solver = new SatSolver(VARIABLES, 'alternating', {
      ...SHORT_INTERVALS,
      analysisWork,
      onLearn,
    });
    connectAtMost(solver, seed % 2 === 0);
    for (let step = 0; step < 40; step++) {
      const clause = drawLiterals(random, VARIABLES, 3).map((one, i) => (i < 2 ? one & ~1 : one));
      models = models.filter((model) => clause.some((literal) => isTrue(model, literal)));
      solver.addClause(clause);
      const assumptions = drawLiterals(random, VARIABLES, random.below(4));
      const answer = finish(solver.solve(assumptions));
      expect(answer).toBe(allows(assumptions) ? 'satisfiable' : 'unsatisfiable');
      if (answer === 'unsatisfiable') expect(allows(solver.core)).toBe(false);
    }
    conflicts += solver.conflicts;
  }
  expect(conflicts).toBeGreaterThan(500);
});

test('a propagator may add variables during search, and choose the decisions', () => {
  const solver = new SatSolver(1);
  solver.connect({
    propagate: () => 'fixpoint',
    explain() {},
    backtrack() {},
    check: () => solver.variableCount === 100 || solver.addVariable() < 0,
    decide: (proposal) => proposal & ~1,
  });
  expect(finish(solver.solve())).toBe('satisfiable');
  expect(solver.readModel(new Uint8Array(100))).toEqual(new Uint8Array(100).fill(1));
});
