import { type Tours, toursOf } from '@pincer/constraints';
import { CONSTRAINT_KINDS, definePlugin, wait } from '@pincer/core';

/** It keeps a table of all pairs of vertices. */
const MOST_VERTICES = 3000;

export const orOpt = definePlugin({
  name: 'or-opt',
  yieldsName: true,
  contract: 'search',
  summary: 'Builds a greedy tour for a circuit, and shortens it by 2-opt, Or-opt and random kicks.',
  understands: CONSTRAINT_KINDS,
  endless: true,
  declines: (formula) =>
    (toursOf(formula)?.circuit.vertexCount ?? Infinity) > MOST_VERTICES
      ? `it needs a required circuit of 3 to ${MOST_VERTICES} vertices, with a variable for each arc`
      : undefined,
  create: () => ({
    *search(context) {
      const { searchTours } = yield* wait(import('./iterated-search.js'));
      yield* searchTours(context, toursOf(context.formula) as Tours);
      return undefined;
    },
  }),
});
