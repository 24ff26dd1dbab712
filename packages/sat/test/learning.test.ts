import { createRandom, isTrue, negate } from '@pincer/core';
import { expect, test } from 'vitest';
import { SatSolver } from '../src/index.js';
import { circuitClauses, drawLiterals, finish, SHORT_INTERVALS } from './harness.js';
import { UnitPropagation } from './unit-propagation.js';

/** A solver whose every derived clause, deletion, model and core is checked as it comes. */
function checkedSolver(variables, mode, counts, seed) {
  const checker = new UnitPropagation();
  const clauses = [];
  const solver = new SatSolver(variables, mode, {
    ...SHORT_INTERVALS,
    onLearn(literals, size) {
      const clause = [...literals.subarray(0, size)];
      if (!checker.implies(clause)) expect.fail(`seed ${seed} derived ${clause}`);
      checker.addClause(clause);
      counts.derived++;
    },
    onDelete(literals, size) {
      if (!checker.removeClause(literals.subarray(0, size))) expect.fail(`seed ${seed} deleted`);
      counts.deleted++;
    },
  });
  solver.diversify(createRandom(seed));
  return {
    clauses,
    add(clause) {
      clauses.push(clause);
      checker.addClause(clause);
      solver.addClause(clause);
    },
    solve(assumptions) {
      const before = solver.conflicts;
      let answer = 'unknown';
      // Pauses fall inside vivification, and the next call need not be the same.
      finish(solver.solve(assumptions.slice(1), { work: 300 }));
      while (answer === 'unknown') answer = finish(solver.solve(assumptions, { work: 3000 }));
      counts.conflicts += solver.conflicts - before;
      counts.eliminated += solver.cdcl.eliminated.count;
      if (answer === 'satisfiable') {
        expect(clauses.every((clause) => clause.some((one) => solver.isTrue(one)))).toBe(true);
        const model = solver.readModel(new Uint8Array(variables));
        expect(clauses.every((clause) => clause.some((one) => isTrue(model, one)))).toBe(true);
        expect(assumptions.every((literal) => isTrue(model, literal))).toBe(true);
      } else {
        expect(assumptions).toEqual(expect.arrayContaining(solver.core));
        expect(checker.implies(solver.core.map(negate))).toBe(true);
      }
    },
  };
}

const newCounts = () => ({ conflicts: 0, derived: 0, deleted: 0, eliminated: 0 });

test.each(['focused', 'stable', 'alternating'] as const)(
  'in %s mode, every learnt clause and core follows by unit propagation',
  (mode) => {
    const variables = 70;
    const counts = newCounts();
    for (let seed = 0; seed < 12; seed++) {
      const random = createRandom(seed);
      const { clauses, add, solve } = checkedSolver(variables, mode, counts, seed);
      for (let step = 0; step < 20; step++) {
        while (clauses.length < 240 + 5 * step) add(drawLiterals(random, variables, 3));
        solve(drawLiterals(random, variables, random.below(5)));
      }
    }
    expect(counts.conflicts).toBeGreaterThan(1500);
    expect(counts.deleted).toBeGreaterThan(500);
    // Those beyond one for each conflict come from inprocessing.
    expect(counts.derived).toBeGreaterThan(counts.conflicts + 100);
  },
);

test('eliminated variables get right values, and come back for clauses and assumptions', () => {
  const variables = 90;
  const counts = newCounts();
  for (let seed = 0; seed < 60; seed++) {
    const random = createRandom(seed);
    const { add, solve } = checkedSolver(variables, 'alternating', counts, seed);
    for (const clause of circuitClauses(random, 25, variables)) add(clause);
    for (let step = 0; step < 14; step++) {
      for (let i = 0; i < 7; i++) add(drawLiterals(random, variables, 3 + random.below(2)));
      solve(drawLiterals(random, variables, random.below(4)));
    }
  }
  expect(counts.eliminated).toBeGreaterThan(2000);
});
