import { createRandom, isTrue, literalOf, negate } from '@pincer/core';
import { afterEach, expect, test, vi } from 'vitest';
import { SatSolver } from '../src/index.js';
import { assignments, drawLiterals, finish, plantedClauses, SHORT_INTERVALS } from './harness.js';

afterEach(() => vi.unstubAllGlobals());

/** All that a caller can see of several calls. */
function transcript(seed: number) {
  const random = createRandom(seed);
  const solver = new SatSolver(120, 'alternating', SHORT_INTERVALS);
  for (const clause of plantedClauses(seed, 120, 500)) solver.addClause(clause);
  return Array.from({ length: 5 }, (_, call) => {
    const answer = finish(solver.solve(drawLiterals(random, 120, 2 * call)));
    const evidence = answer === 'satisfiable' ? solver.readModel(new Uint8Array(120)) : solver.core;
    return [answer, [...evidence], solver.conflicts, solver.meter.total];
  });
}

test('where WebAssembly is missing, the translation searches step for step alike', () => {
  const seeds = [1, 2, 3, 4, 5, 6];
  const compiled = seeds.map(transcript);
  expect(new Set(compiled.flat().map(([answer]) => answer)).size).toBe(2);
  vi.stubGlobal('WebAssembly', undefined);
  expect(seeds.map(transcript)).toEqual(compiled);
});

test('a solver that outgrows its memory again and again agrees with brute force', () => {
  let memories = 0;
  const Memory = new Proxy(WebAssembly.Memory, {
    construct(Real, [descriptor]) {
      memories++;
      return new Real(descriptor);
    },
  });
  vi.stubGlobal('WebAssembly', Object.create(WebAssembly, { Memory: { value: Memory } }));
  const seedCount = 20;
  for (let seed = 0; seed < seedCount; seed++) {
    const random = createRandom(seed);
    const solver = new SatSolver(10, 'alternating', SHORT_INTERVALS);
    let models = [...assignments(10)];
    const allows = (literals: number[]) =>
      models.some((model) => literals.every((literal) => isTrue(model, literal)));
    for (let step = 0; step < 40; step++) {
      // The clause's first literal holds only through a long chain of new variables.
      const clause = drawLiterals(random, 10, 3);
      let link = clause[0];
      for (let i = random.below(200); i > 0; i--) {
        const next = literalOf(solver.addVariable());
        solver.addClause([negate(next), link, clause[1]]);
        link = next;
      }
      solver.addClause([link, clause[1], clause[2]]);
      models = models.filter((model) => clause.some((literal) => isTrue(model, literal)));
      const assumptions = drawLiterals(random, 10, random.below(4));
      const answer = finish(solver.solve(assumptions));
      expect(answer).toBe(allows(assumptions) ? 'satisfiable' : 'unsatisfiable');
      if (answer === 'unsatisfiable') expect(allows(solver.core)).toBe(false);
      else expect(models).toContainEqual(solver.readModel(new Uint8Array(10)));
    }
  }
  expect(memories).toBeGreaterThan(3 * seedCount);
});

test('a limit on decisions ends a call that meets no conflict, and the next call is whole', () => {
  const solver = new SatSolver(200, 'focused');
  for (let v = 0; v < 200; v += 2) solver.addClause([literalOf(v), literalOf(v + 1)]);
  expect(finish(solver.solve([], { decisions: 10 }))).toBe('unknown');
  expect(finish(solver.solve([], { decisions: 201 }))).toBe('satisfiable');
  const clash = [literalOf(0, true), literalOf(1, true)];
  expect(finish(solver.solve(clash, { decisions: 1 }))).toBe('unsatisfiable');
});
