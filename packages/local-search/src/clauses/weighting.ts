import { type Assignment, type Context, definePlugin, type Task } from '@pincer/core';
import { Decimation } from './decimation.js';
import { Incumbent } from './incumbent.js';
import { randomize } from './random-assignment.js';
import { ScoredState } from './scored-state.js';
import { WeightedWalk } from './weighted-walk.js';

function* search(context: Context, start?: Assignment): Task<Assignment> {
  const { formula, random } = context;
  const state = new ScoredState(formula);
  const incumbent = new Incumbent(context);
  const decimation = new Decimation(formula, random);
  const walk = new WeightedWalk(context, state, incumbent);
  const guide = new Uint8Array(formula.variableCount);
  let next = start;
  for (;;) {
    yield* walk.begin(next ?? (yield* decimation.build(randomize(guide, random))));
    next = undefined;
    let lastGain = state.flips;
    while (!next && !walk.isWorn && state.flips < lastGain + 2e6) {
      const before = incumbent.cost;
      walk.advance();
      if (incumbent.cost < before) lastGain = state.flips;
      const work = state.work + incumbent.offer();
      state.work = 0;
      context.note({ flips: state.flips });
      if (incumbent.cost === 0) return incumbent.assignment;
      yield work;
      const { best } = context;
      if (best && Number(best.cost - formula.constant) < walk.target) {
        walk.target = Number(best.cost - formula.constant);
        next = best.assignment;
      }
    }
  }
}

export const weighting = definePlugin({
  name: 'weighting',
  contract: 'search',
  summary: 'Local search that raises the weights of the clauses it keeps breaking.',
  endless: true,
  create: () => ({ search }),
});
