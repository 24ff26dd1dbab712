import { type Tours, toursOf } from '@pincer/constraints';
import { CONSTRAINT_KINDS, definePlugin, type Formula, type Plugin, wait } from '@pincer/core';

/** It keeps a table of all pairs of vertices. */
const MOST_VERTICES = 3000;
/** Up to this, a tour's penalised length is exact in doubles. */
const LONGEST_TOUR = 2 ** 46;

function declines(formula: Formula): string | undefined {
  const tours = toursOf(formula);
  if (!tours || tours.circuit.vertexCount > MOST_VERTICES) {
    return `it needs a required circuit of 3 to ${MOST_VERTICES} vertices, with a variable for each arc`;
  }
  const longest = LONGEST_TOUR / tours.circuit.vertexCount;
  return tours.costs.some((cost) => Math.abs(cost) > longest)
    ? 'its arcs cost too much'
    : undefined;
}

export const oneTree: Plugin<'search'> = definePlugin({
  name: 'one-tree',
  yieldsName: true,
  contract: 'search',
  summary: "Bounds a circuit by Held and Karp's 1-trees, and branches on its edges.",
  understands: CONSTRAINT_KINDS,
  options: {
    dual: {
      type: 'plugin',
      contract: 'dual-solver',
      default: 'subgradient(patience=20, calls=1000)',
      help: "What prices the vertices' degrees at the root.",
    },
    nodes: { type: 'integer', min: 0, help: 'The most nodes. 0 gives the root bound alone.' },
  },
  declines,
  create: (options, services) => ({
    *search(context, start) {
      if (start) context.offer(start);
      const { TourTree } = yield* wait(import('./tour-tree.js'));
      const tree = new TourTree(context, toursOf(context.formula) as Tours);
      const bound = yield* tree.priceRoot(services.resolve('dual-solver', options.dual));
      if (bound < Infinity) yield* tree.search(bound, options.nodes ?? Infinity);
      return undefined;
    },
  }),
});
