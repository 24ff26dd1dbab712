import {
  type Context,
  isSpent,
  type LinearProgram,
  type LpEngine,
  type LpSize,
  type LpSolution,
  type Task,
} from '@pincer/core';

/** One call to an engine cannot yield, so it gets no more than some tenths of a second. */
const CALL_WORK = 20_000_000;
/** An engine that takes this many times its own estimate is taken to be stuck. */
const PATIENCE = 50;

export function sizeOf({ costs, rows }: LinearProgram): LpSize {
  return { columns: costs.length, rows: rows.lower.length, entries: rows.columns.length };
}

/** Solves in short calls. Gives `undefined` if there is no answer within the stage's limits. */
export function* solutionOf(
  context: Context,
  engine: LpEngine,
  program: LinearProgram,
): Task<LpSolution | undefined> {
  let patience = PATIENCE * engine.estimateWork(sizeOf(program));
  const model = yield* engine.open(program);
  try {
    while (patience > 0 && !isSpent(context.remaining)) {
      const { work, seconds } = context.remaining;
      const solution = model.solve({ work: Math.min(work, CALL_WORK), seconds });
      yield solution.work;
      if (solution.status !== 'stopped') return solution;
      if (!solution.canResume) break;
      patience -= solution.work;
    }
    return undefined;
  } finally {
    model.dispose();
  }
}

export function* optimumOf(
  context: Context,
  engine: LpEngine,
  program: LinearProgram,
): Task<Extract<LpSolution, { status: 'optimal' }> | undefined> {
  const solution = yield* solutionOf(context, engine, program);
  return solution?.status === 'optimal' ? solution : undefined;
}
