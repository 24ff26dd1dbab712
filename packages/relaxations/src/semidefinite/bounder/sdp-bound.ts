import { type Context, definePlugin, type NodeBound, type SearchNode, wait } from '@pincer/core';
import { SIMD_OPTION } from '../sdp.js';
import type { BoundSettings, SemidefiniteBound } from './node-bound.js';

/** Only `tighten` can wait for the implementation, and until then there is nothing to tell. */
function openOnDemand(context: Context, node: SearchNode, settings: BoundSettings): NodeBound {
  let loaded: SemidefiniteBound | undefined;
  return {
    get work() {
      return loaded?.work ?? 0;
    },
    bound: () => loaded?.bound() ?? node.cost,
    *tighten(cutoff) {
      if (!loaded) {
        const { SemidefiniteBound } = yield* wait(import('./node-bound.js'));
        loaded = new SemidefiniteBound(context, node, settings);
      }
      return yield* loaded.tighten(cutoff);
    },
    branch: () => loaded?.branch() ?? -1,
    forced: () => loaded?.forced() ?? -1,
    retract: (size) => loaded?.retract(size),
  };
}

export const sdpBound = definePlugin({
  name: 'sdp-bound',
  contract: 'bounder',
  summary:
    'The certified semidefinite bound with triangle inequalities, warm-started at each node.',
  options: {
    triangles: {
      type: 'choice',
      choices: ['below-root', 'everywhere', 'nowhere'],
      default: 'below-root',
      help: 'Where to add triangle inequalities. Without them, the root bound is that of sdp.',
    },
    simd: SIMD_OPTION,
  },
  create: (options) => ({
    open: (context, node) => openOnDemand(context, node, options),
  }),
});
