import { createRandom, formulaOf, isTrue, literalOf, negate, SLICE } from '@pincer/core';
import { describe, expect, test } from 'vitest';
import { SatSolver } from '../src/index.js';
import { assignments, drawLiterals, finish, plantedClauses, SHORT_INTERVALS } from './harness.js';

/** Gives each pigeon a hole of its own, if its literal in the result is true. */
function addPigeons(solver: SatSolver, pigeons: number, holes: number): number[] {
  const fresh = () => literalOf(solver.addVariable());
  const seats = Array.from({ length: pigeons }, () => Array.from({ length: holes }, fresh));
  return seats.map((row, pigeon) => {
    for (const other of seats.slice(0, pigeon)) {
      for (const [hole, seat] of row.entries()) solver.addClause([seat, other[hole]].map(negate));
    }
    const isSeated = fresh();
    solver.addClause([negate(isSeated), ...row]);
    return isSeated;
  });
}

describe.each(['focused', 'stable', 'alternating'] as const)('in %s mode', (mode) => {
  test('answers, models and cores agree with brute force as clauses arrive', () => {
    const everyAssignment = [...assignments(9)];
    for (let seed = 0; seed < 150; seed++) {
      const random = createRandom(seed);
      const solver = new SatSolver(9, mode, SHORT_INTERVALS);
      let models = everyAssignment;
      let assumptions: number[] = [];
      const allows = (literals: number[]) =>
        models.some((model) => literals.every((literal) => isTrue(model, literal)));
      for (let step = 0; step < 50; step++) {
        const clause = drawLiterals(random, 9, random.below(30) === 0 ? 1 : 2 + random.below(4));
        solver.addClause(clause);
        models = models.filter((model) => clause.some((literal) => isTrue(model, literal)));
        assumptions = assumptions.slice(0, random.below(5));
        assumptions.push(...drawLiterals(random, 9, random.below(3)));
        const answer = finish(solver.solve(assumptions));
        expect(answer).toBe(allows(assumptions) ? 'satisfiable' : 'unsatisfiable');
        if (answer === 'satisfiable') {
          const found = solver.readModel(new Uint8Array(9)).join();
          expect(models.some((model) => model.join() === found)).toBe(true);
          expect(assumptions.every((literal) => solver.isTrue(literal))).toBe(true);
        } else {
          expect(solver.core.every((literal) => assumptions.includes(literal))).toBe(true);
          expect(allows(solver.core)).toBe(false);
        }
      }
    }
  });

  test('long trails under assumptions, and paused calls, agree with brute force', () => {
    const everyAssignment = [...assignments(12)];
    for (let seed = 0; seed < 60; seed++) {
      const random = createRandom(seed);
      const solver = new SatSolver(12, mode);
      // Each literal implies so many others that a backjump stops short, to spare the trail.
      for (let literal = 0; literal < 24; literal++) {
        for (let i = 0; i < 210; i++) {
          solver.addClause([negate(literal), literalOf(solver.addVariable())]);
        }
      }
      let models = everyAssignment;
      for (let step = 0; step < 30; step++) {
        const assumptions = drawLiterals(random, 12, 1 + random.below(4));
        for (let pause = 0; pause < 2; pause++) {
          finish(solver.solve(assumptions, { work: random.below(20_000) }));
          const clause = drawLiterals(random, 12, 3);
          solver.addClause(clause);
          models = models.filter((model) => clause.some((literal) => isTrue(model, literal)));
        }
        const keeping = (literals: number[]) =>
          models.filter((model) => literals.every((literal) => isTrue(model, literal)));
        if (finish(solver.solve(assumptions)) === 'satisfiable') {
          const found = solver.readModel(new Uint8Array(12)).join();
          expect(keeping(assumptions).some((model) => model.join() === found)).toBe(true);
        } else {
          expect(solver.core.every((literal) => assumptions.includes(literal))).toBe(true);
          expect(keeping(solver.core)).toHaveLength(0);
        }
      }
    }
  });

  test('a long refutation has every pigeon in its core, and loses no model', () => {
    const solver = new SatSolver(0, mode);
    const seated = addPigeons(solver, 8, 7);
    expect(finish(solver.solve(seated))).toBe('unsatisfiable');
    expect(solver.conflicts).toBeGreaterThan(1000);
    expect(solver.core).toEqual(seated);
    for (let i = 0; i < seated.length; i++) {
      expect(finish(solver.solve(seated.toSpliced(i, 1)))).toBe('satisfiable');
    }
  });

  test('finds a hidden model through reductions, vivification and interruptions', () => {
    let conflicts = 0;
    for (let seed = 0; seed < 6; seed++) {
      const solver = new SatSolver(0, mode);
      const clauses = plantedClauses(seed, 190, 900);
      for (const clause of clauses) solver.addClause(clause);
      let answer = 'unknown';
      while (answer === 'unknown') answer = finish(solver.solve([], { work: 300_000 }));
      expect(answer).toBe('satisfiable');
      expect(clauses.every((clause) => clause.some((one) => solver.isTrue(one)))).toBe(true);
      conflicts += solver.conflicts;
    }
    expect(conflicts).toBeGreaterThan(3000);
  });
});

test('a call keeps to its limits, and yields about once a slice', () => {
  const solver = new SatSolver();
  const seated = addPigeons(solver, 12, 11);
  expect(finish(solver.solve(seated, { conflicts: 50 }))).toBe('unknown');
  expect(solver.conflicts).toBeLessThan(70);
  const slices = [...solver.solve(seated, { work: 30 * SLICE })] as number[];
  expect(slices.length).toBeGreaterThan(15);
  expect(Math.max(...slices)).toBeLessThan(3 * SLICE);
});

test('assumptions that begin like the last ones are not propagated again', () => {
  const solver = new SatSolver();
  for (let v = 0; v < 10_000; v++) solver.addClause([literalOf(v, true), literalOf(v + 1)]);
  const last = literalOf(solver.addVariable());
  finish(solver.solve([literalOf(0), last]));
  const before = solver.work;
  expect(finish(solver.solve([literalOf(0), negate(last)]))).toBe('satisfiable');
  expect(solver.work - before).toBeLessThan(100);
});

test('it loads the hard clauses of a formula, and lists what a literal implies', () => {
  const solver = new SatSolver();
  const hard = [
    [-1, 2],
    [-1, -2, 3],
    [-3, -4],
    [-5, 1],
    [-5, 4],
  ];
  finish(solver.addHardClauses(formulaOf({ hard, soft: [[1, [-1]]] })));
  const implied = [literalOf(1), literalOf(2), literalOf(3, true), literalOf(4, true)];
  expect([...(solver.implications(literalOf(0)) ?? [])].sort()).toEqual(implied);
  expect(solver.implications(literalOf(4))).toBeUndefined();
});

test('decisions follow preferences, and then suggestions', () => {
  const solver = new SatSolver(3);
  solver.suggest(Uint8Array.of(1, 1, 0));
  solver.prefer(literalOf(1, true));
  finish(solver.solve());
  expect([...solver.readModel(new Uint8Array(3))]).toEqual([1, 0, 0]);
});

test('an empty clause gives an empty core', () => {
  const solver = new SatSolver();
  solver.addClause([]);
  expect(finish(solver.solve([0]))).toBe('unsatisfiable');
  expect(solver.core).toEqual([]);
});

test.each([-1, 0.5, Number.NaN, 2 ** 30])('%d is refused as a literal', (literal) => {
  expect(() => new SatSolver().addClause([literal])).toThrow(/not/);
});

test('calls that each run out of work add up to a model', () => {
  const solver = new SatSolver(50_000);
  let calls = 1;
  while (finish(solver.solve([], { work: 1000 })) === 'unknown' && calls < 10_000) calls++;
  expect(calls).toBeGreaterThan(1);
  expect(calls).toBeLessThan(10_000);
});

test('a solver in reused memory searches as a new one does, and a disposed one refuses calls', () => {
  const refute = (holes) => {
    const solver = new SatSolver(0, 'alternating', SHORT_INTERVALS);
    const answer = finish(solver.solve(addPigeons(solver, holes + 1, holes)));
    return { solver, trace: [answer, solver.conflicts, solver.work] };
  };
  const [first, larger] = [refute(5), refute(7)];
  first.solver.dispose();
  larger.solver.dispose();
  larger.solver.dispose();
  const [second, third] = [refute(5), refute(7)];
  expect([second.trace, third.trace]).toEqual([first.trace, larger.trace]);
  expect(() => larger.solver.addClause([0])).toThrow();
  expect(finish(second.solver.solve())).toBe('satisfiable');
  expect(finish(third.solver.solve())).toBe('satisfiable');
});
