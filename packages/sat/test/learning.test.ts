import { createRandom, negate } from '@pincer/core';
import { expect, test } from 'vitest';
import { SatSolver } from '../src/index.js';
import { drawLiterals, finish, SHORT_INTERVALS } from './harness.js';
import { UnitPropagation } from './unit-propagation.js';

const VARIABLES = 70;

test.each(['focused', 'stable', 'alternating'] as const)(
  'in %s mode, every learnt clause and core follows by unit propagation',
  (mode) => {
    let conflicts = 0;
    let learnt = 0;
    for (let seed = 0; seed < 12; seed++) {
      const random = createRandom(seed);
      const checker = new UnitPropagation();
      const onLearn = (literals: Int32Array, size: number) => {
        const clause = [...literals.subarray(0, size)];
        expect(checker.implies(clause), `seed ${seed} learnt ${clause}`).toBe(true);
        checker.addClause(clause);
        learnt++;
      };
      const solver = new SatSolver(VARIABLES, mode, { ...SHORT_INTERVALS, onLearn });
      const clauses: number[][] = [];
      for (let step = 0; step < 20; step++) {
        while (clauses.length < 240 + 5 * step) {
          const clause = drawLiterals(random, VARIABLES, 3);
          clauses.push(clause);
          checker.addClause(clause);
          solver.addClause(clause);
        }
        const assumptions = drawLiterals(random, VARIABLES, random.below(5));
        const answer = finish(solver.solve(assumptions, { work: 1e8 }));
        if (answer === 'satisfiable') {
          expect(clauses.every((clause) => clause.some((one) => solver.isTrue(one)))).toBe(true);
          expect(assumptions.every((literal) => solver.isTrue(literal))).toBe(true);
        } else {
          expect(answer).toBe('unsatisfiable');
          expect(assumptions).toEqual(expect.arrayContaining(solver.core));
          expect(checker.implies(solver.core.map(negate))).toBe(true);
        }
      }
      conflicts += solver.conflicts;
    }
    expect(conflicts).toBeGreaterThan(1500);
    // Those beyond one for each conflict come from vivification.
    expect(learnt).toBeGreaterThan(conflicts + 100);
  },
);
