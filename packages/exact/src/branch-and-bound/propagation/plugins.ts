import { definePlugin, shapeOf } from '@pincer/core';
import { LONGEST_CYCLE } from './cycle-structures.js';
import { RewritingBound } from './rewriting-bound.js';

/** Short cycles use up the fewest clauses, so they go first. Each sweep opens up new ones. */
const RESOLUTION_SWEEPS = [3, 3, 4, 4, 5, 6, LONGEST_CYCLE];
/** Where there are longer clauses, failed literals do better than these sweeps. */
const BINARY_SWEEPS = [4, 5];

export const propagation = definePlugin({
  name: 'propagation',
  contract: 'bounder',
  summary: 'MaxSAT resolution, then inconsistent subsets by unit propagation and failed literals.',
  create: () => ({
    open(_, node) {
      const cycleLengths = shapeOf(node.formula).isQuadratic ? BINARY_SWEEPS : [];
      return new RewritingBound(node, { cycleLengths, findsSubsets: true });
    },
  }),
});

export const resolution = definePlugin({
  name: 'resolution',
  contract: 'bounder',
  summary: 'MaxSAT resolution on the chains and cycle structures of unit and binary clauses.',
  create: () => ({
    open: (_, node) =>
      new RewritingBound(node, { cycleLengths: RESOLUTION_SWEEPS, findsSubsets: false }),
  }),
});
