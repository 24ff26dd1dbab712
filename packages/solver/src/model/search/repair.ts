import { type Engine, loadEngine } from '@pincer/constraints';
import { type Assignment, type Formula, literalOf, readColumns, type Task } from '@pincer/core';
import { type Compiled, compile } from '../compile/compile.js';
import type { Condition } from '../expressions/expressions.js';
import type { Question } from '../question.js';
import { guessFrom, type Start } from './start.js';

const MOST_REPAIRS = 50;
const CONFLICTS_PER_TRY = 200;

function* loadWithGoals(formula: Formula): Task<Engine> {
  const engine = yield* loadEngine(formula);
  const { starts, literals, hardCount, clauseCount } = formula;
  for (let i = starts[hardCount]; i < starts[clauseCount]; i++) {
    engine.solver.prefer(literals[i]);
    engine.solver.prioritize(literals[i]);
  }
  return engine;
}

/** Literals that give the model's variables their earlier values. */
function hintsFrom(engine: Engine, { choices }: Question, values: Float64Array): number[] {
  const ranges = engine.ranges.subarray(0, values.length);
  // The option that is taken rules out the others, so one repair frees a whole choice.
  const isImplied = new Uint8Array(values.length);
  for (const options of choices) for (const { bit } of options) isImplied[bit] = 1 - values[bit];
  const hints: number[] = [];
  ranges.forEach((range, column) => {
    if (range > 1) {
      hints.push(engine.literals.equals(engine.integerOf(column), values[column]));
    } else if (range === 1 && isImplied[column] === 0) {
      hints.push(literalOf(column, values[column] === 0));
    }
  });
  return hints;
}

/** Assumes the hints, and gives up those of each core. */
function* follow(engine: Engine, hints: readonly number[]): Task<Assignment | undefined> {
  const { solver } = engine;
  let kept = hints;
  for (const hint of kept) solver.prefer(hint);
  for (let repairs = 0; ; repairs++) {
    const answer = yield* solver.solve(kept, { conflicts: CONFLICTS_PER_TRY });
    if (answer === 'satisfiable') return engine.readModel();
    const blamed = new Set(solver.core);
    if (kept.length === 0 || (answer === 'unsatisfiable' && blamed.size === 0)) return undefined;
    const goesOn = answer === 'unsatisfiable' && repairs < MOST_REPAIRS;
    kept = goesOn ? kept.filter((hint) => !blamed.has(hint)) : [];
  }
}

/** A solution near a start that is none. `compiled` is that of the first level. */
export function* solutionNear(
  question: Question,
  start: Start,
  required: readonly Condition[],
  compiled: Compiled,
): Task<Assignment | undefined> {
  if (start instanceof Uint8Array) {
    const engine = yield* loadWithGoals(compiled.formula);
    const values = readColumns(engine.ranges, compiled.assignmentOf(guessFrom(question, start)));
    engine.preferValues(values);
    const given = values.subarray(0, Math.min(start.length, question.bitCount));
    return yield* follow(engine, hintsFrom(engine, question, given));
  }
  // Hints get a formula of their own, so that they do not change the shape of the one to solve.
  const optional = start.map((hint) => [hint]);
  const hinted = yield* compile(question, { required, optional, level: question.levels[0] });
  return yield* follow(yield* loadWithGoals(hinted.formula), hinted.selectors);
}
