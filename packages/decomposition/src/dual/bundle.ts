import { definePlugin, type Plugin, wait } from '@pincer/core';
import { CALLS_OPTION, CheckedOracle, TOLERANCE_OPTION } from './checked-oracle.js';

export const bundle: Plugin<'dual-solver'> = definePlugin({
  name: 'bundle',
  contract: 'dual-solver',
  summary: 'Maximises the model of past cuts near the best point so far, with an adaptive step.',
  options: {
    calls: CALLS_OPTION,
    tolerance: TOLERANCE_OPTION,
    size: {
      type: 'integer',
      min: 2,
      default: 100,
      help: 'The most cuts kept for each term. Beyond it, cuts are dropped or merged.',
    },
  },
  create(options) {
    let loaded: typeof import('./proximal-bundle.js') | undefined;
    return {
      *maximize(context, source) {
        loaded ??= yield* wait(import('./proximal-bundle.js'));
        return yield* loaded.maximize(new CheckedOracle(context, source, options), options.size);
      },
    };
  },
});
