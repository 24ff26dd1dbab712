import { type Context, Meter, prepareIntegerProgram, type Task } from '@pincer/core';
import { wholeProgram } from './program.js';
import { restrict } from './restrict.js';
import { BranchAndCut } from './search.js';
import { type Separator, separatorsOf } from './separator.js';

/** Runs until it has proved that no solution is better than the board's. */
export function* searchByCuts(
  context: Context,
  separators: readonly Separator[] = separatorsOf(context.formula),
): Task {
  const { formula } = context;
  const meter = new Meter();
  const counts = { nodes: 0, pivots: 0, cuts: 0, restarts: 0, neighbourhoods: 0 };
  const given = yield* prepareIntegerProgram(formula);
  const whole = yield* wholeProgram(formula, given, meter);
  const program = yield* restrict(whole, given, whole.cuts, meter);
  yield* new BranchAndCut({ context, meter, separators, counts }).run(program);
  context.note(counts);
  context.prove('infeasible', context.best?.cost);
  yield meter.take();
}
