import { encodeFormula } from '@pincer/constraints';
import { type Assignment, literalOf, type Task } from '@pincer/core';
import { SatSolver } from '@pincer/sat';
import { type Compiled, compile } from '../compile/compile.js';
import type { Condition } from '../expressions/expressions.js';
import type { Question } from '../question.js';
import type { Start } from './start.js';

const MOST_REPAIRS = 50;
const CONFLICTS_PER_TRY = 200;

/** A solution that follows the start, giving up the parts that the rules forbid. */
export function* solutionNear(
  question: Question,
  start: Start,
  required: readonly Condition[],
  compiled: Compiled,
): Task<Assignment | undefined> {
  const level = question.levels[0];
  const own =
    start instanceof Uint8Array
      ? { ...compiled, selectors: Array.from(start, (value, bit) => literalOf(bit, value === 0)) }
      : yield* compile(question, { required, level, optional: start.map((hint) => [hint]) });
  if (own.formula.structure?.globals.some(({ kind }) => kind !== 'all-different')) return undefined;
  const formula = (yield* encodeFormula(own.formula))?.formula ?? own.formula;
  const solver = new SatSolver();
  yield* solver.addHardClauses(formula);
  for (let clause = formula.hardCount; clause < formula.clauseCount; clause++) {
    for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++) {
      solver.prefer(formula.literals[i]);
      solver.prioritize(formula.literals[i]);
    }
  }
  let kept = own.selectors;
  for (const hint of kept) solver.prefer(hint);
  for (let repairs = 0; ; repairs++) {
    const answer = yield* solver.solve(kept, { conflicts: CONFLICTS_PER_TRY });
    if (answer === 'satisfiable') return solver.readModel(new Uint8Array(formula.variableCount));
    if (kept.length === 0) return undefined;
    const blamed = new Set(solver.core);
    const goesOn = answer === 'unsatisfiable' && repairs < MOST_REPAIRS;
    kept = goesOn ? kept.filter((hint) => !blamed.has(hint)) : [];
  }
}
