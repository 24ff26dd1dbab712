import { definePlugin, sizeOf, wait } from '@pincer/core';

/** Beyond this, even loading the model or factorising its basis would hold the thread too long. */
const MOST_LITERALS = 500_000;

export const mip = definePlugin({
  name: 'mip',
  contract: 'search',
  summary: 'Solves the formula as an integer program with HiGHS. Suits covering and packing.',
  understands: ['linear'],
  options: {
    burst: {
      type: 'number',
      min: 0,
      default: 0.6,
      help: "The most seconds of one call to HiGHS's branch and cut, which holds its thread.",
    },
  },
  declines: (formula) =>
    sizeOf(formula) + formula.variableCount > MOST_LITERALS
      ? `it takes at most ${MOST_LITERALS} literals, terms and variables`
      : undefined,
  create: ({ burst }) => ({
    *search(context, start) {
      if (start) context.offer(start);
      const { solveAsMip } = yield* wait(import('./search.js'));
      yield* solveAsMip(context, burst);
      return context.best?.assignment.slice();
    },
  }),
});
