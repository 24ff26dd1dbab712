import { CheckedOracle, type DualResult, definePlugin, type Plugin, type Task } from '@pincer/core';
import { CALLS_OPTION } from './options.js';

/** With π halved this far, steps are too short to matter. */
const LEAST_FACTOR = 2 ** -20;

/**
 * Projected subgradient steps of π·(ceiling − value)/‖g‖² (Polyak, "Minimization of unsmooth
 * functionals"). With no ceiling it sets a target level, raised when a step gets halfway there.
 */
function* maximize(oracle: CheckedOracle, patience: number): Task<DualResult> {
  let point = oracle.bestPoint;
  let factor = 1;
  let levelGap: number | undefined;
  let stalls = 0;
  for (;;) {
    const bestBefore = oracle.bestValue;
    const evaluation = yield* oracle.evaluate(point);
    if (!evaluation) return oracle.result();
    const { value, supergradient } = evaluation;
    let squaredNorm = 0;
    for (const [i, slope] of supergradient.entries()) {
      const isBlocked = point[i] === (slope > 0 ? oracle.upper[i] : oracle.lower[i]);
      if (!isBlocked) squaredNorm += slope * slope;
    }
    if (squaredNorm === 0) return oracle.result(true);

    const gain = value - bestBefore;
    if (levelGap === undefined) levelGap = 1 + Math.abs(value);
    else if (gain >= (factor * levelGap) / 2) levelGap *= 2;
    stalls = gain > 0 ? 0 : stalls + 1;
    if (stalls >= patience) {
      factor /= 2;
      stalls = 0;
    }
    const { ceiling, bestValue } = oracle;
    const targetGap = factor * (ceiling < Infinity ? ceiling - bestValue : levelGap);
    if (factor < LEAST_FACTOR || patience * targetGap <= oracle.tolerance) return oracle.result();
    const rise = ceiling < Infinity ? factor * (ceiling - value) : bestValue + targetGap - value;
    point = point.map((x, i) => oracle.clamp(x + (rise / squaredNorm) * supergradient[i], i));
  }
}

export const subgradient: Plugin<'dual-solver'> = definePlugin({
  name: 'subgradient',
  contract: 'dual-solver',
  summary: 'Steps along supergradients. Steps are cheap, but it cannot tell when it has converged.',
  options: {
    calls: CALLS_OPTION,
    patience: {
      type: 'integer',
      min: 1,
      default: 30,
      help: 'Halve the step after this many calls with no gain.',
    },
  },
  create: (options) => ({
    *maximize(context, source) {
      return yield* maximize(new CheckedOracle(context, source, options), options.patience);
    },
  }),
});
