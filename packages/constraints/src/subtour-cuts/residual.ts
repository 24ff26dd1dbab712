import { type Assignment, type Formula, negate, type Task } from '@pincer/core';
import { SatSolver } from '@pincer/sat';

/**
 * A model of some formulas' hard clauses in which the given literals are true. They satisfy most of
 * an encoding, so one pass sets what they force, and only the clauses left open go to a SAT solver.
 */
export function* solveResidual(
  formulas: readonly Formula[],
  variableCount: number,
  units: readonly number[],
): Task<Assignment | undefined> {
  const isTrue = new Uint8Array(2 * variableCount);
  for (const unit of units) isTrue[unit] = 1;
  const solver = new SatSolver(variableCount, 'focused');
  const { meter } = solver;
  const open: number[] = [];
  for (const { starts, literals, hardCount } of formulas) {
    for (let clause = 0; clause < hardCount; clause++) {
      let size = 0;
      let i = starts[clause];
      for (; i < starts[clause + 1] && isTrue[literals[i]] === 0; i++) {
        if (isTrue[negate(literals[i])] === 0) open[size++] = literals[i];
      }
      if (i === starts[clause + 1]) {
        if (size === 0) return undefined;
        if (size === 1) isTrue[open[0]] = 1;
        solver.addClause(open, 0, size);
      }
      if (meter.add(1 + i - starts[clause])) yield meter.take();
    }
  }
  for (const unit of units) solver.addClause([unit]);
  if ((yield* solver.solve()) !== 'satisfiable') return undefined;
  return solver.readModel(new Uint8Array(variableCount));
}
