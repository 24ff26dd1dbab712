import { boundOnDemand, definePlugin, wait } from '@pincer/core';
import { SIMD_OPTION } from '../sdp.js';

export const sdpBound = definePlugin({
  name: 'sdp-bound',
  contract: 'bounder',
  summary:
    'The certified semidefinite bound with triangle, pentagonal and heptagonal inequalities.',
  options: {
    triangles: {
      type: 'choice',
      choices: ['below-root', 'everywhere', 'nowhere'],
      default: 'below-root',
      help: 'Where to add those inequalities. Without them, the root bound is that of sdp.',
    },
    simd: SIMD_OPTION,
  },
  create: (options) => ({
    open: (context, node) =>
      boundOnDemand(node, function* () {
        const { SemidefiniteBound } = yield* wait(import('./node-bound.js'));
        return new SemidefiniteBound(context, node, options);
      }),
  }),
});
