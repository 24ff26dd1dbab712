import { type Context, definePlugin, Meter, prepareIntegerProgram, type Task } from '@pincer/core';
import { wholeProgram } from './program.js';
import { restrict } from './restrict.js';
import { Search } from './search.js';
import { type Separator, separatorsOf } from './separator.js';

/** Sums of larger costs could overflow a double. */
const HEAVIEST = 2n ** 500n;

export function* searchByCuts(context: Context, separators: readonly Separator[]): Task {
  const { formula } = context;
  const meter = new Meter();
  const counts = { nodes: 0, pivots: 0, cuts: 0, restarts: 0, neighbourhoods: 0 };
  const given = yield* prepareIntegerProgram(formula);
  const whole = yield* wholeProgram(formula, given, meter);
  const program = yield* restrict(whole, given, whole.cuts, meter);
  yield* new Search({ context, meter, separators, counts }).run(program);
  context.note(counts);
  context.prove('infeasible', context.best?.cost);
  yield meter.take();
}

export const branchAndCut = definePlugin({
  name: 'branch-and-cut',
  contract: 'search',
  summary: 'Branches on the LP of the true rows, with exact cuts and bounds that are safe to trust.',
  understands: ['linear', 'all-different', 'no-overlap', 'cumulative', 'circuit'],
  declines: ({ softWeight }) => (softWeight > HEAVIEST ? 'its weights pass 2^500' : undefined),
  create: () => ({
    *search(context, start) {
      if (start) context.offer(start);
      if (context.formula.contradictory) context.prove('infeasible');
      else yield* searchByCuts(context, separatorsOf(context.formula));
      return context.best?.assignment.slice();
    },
  }),
});
