import type { Assignment, Task } from '@pincer/core';
import { SatSolver } from '@pincer/sat';
import type { Compiled } from './compile.js';

const MOST_REPAIRS = 50;
const CONFLICTS_PER_TRY = 200;

/** A solution that follows the hints, giving up those that the rules now forbid. */
export function* solutionNear({ formula, hints }: Compiled): Task<Assignment | undefined> {
  const solver = new SatSolver();
  yield* solver.addHardClauses(formula);
  for (let clause = formula.hardCount; clause < formula.clauseCount; clause++) {
    for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++) {
      solver.prefer(formula.literals[i]);
      solver.prioritize(formula.literals[i]);
    }
  }
  for (const hint of hints) solver.prefer(hint);
  let kept = hints;
  for (let repairs = 0; ; repairs++) {
    const answer = yield* solver.solve(kept, { conflicts: CONFLICTS_PER_TRY });
    if (answer === 'satisfiable') return solver.readModel(new Uint8Array(formula.variableCount));
    if (kept.length === 0) return undefined;
    const blamed = new Set(solver.core);
    const goesOn = answer === 'unsatisfiable' && repairs < MOST_REPAIRS;
    kept = goesOn ? kept.filter((hint) => !blamed.has(hint)) : [];
  }
}
