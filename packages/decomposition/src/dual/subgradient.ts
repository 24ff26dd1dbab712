import { type DualResult, definePlugin, type Plugin, type Task } from '@pincer/core';
import { CALLS_OPTION, Session } from './session.js';

/** With π halved this far, steps are too short to matter. */
const LEAST_FACTOR = 2 ** -20;

/**
 * Polyak's step, π·(ceiling − value)/‖g‖². With no ceiling it aims at a level above the best value,
 * and raises that level whenever a step gets halfway there.
 */
function* ascend(session: Session, patience: number): Task<DualResult> {
  let point = session.bestPoint;
  let factor = 1;
  let reach: number | undefined;
  let stalls = 0;
  for (;;) {
    const bestBefore = session.bestValue;
    const sample = yield* session.sample(point);
    if (!sample) return session.result();
    const { value, supergradient } = sample;
    let squaredNorm = 0;
    for (const [i, slope] of supergradient.entries()) {
      const isBlocked = point[i] === (slope > 0 ? session.upper[i] : session.lower[i]);
      if (!isBlocked) squaredNorm += slope * slope;
    }
    if (squaredNorm === 0) return session.result(true);

    const gain = value - bestBefore;
    if (reach === undefined) reach = 1 + Math.abs(value);
    else if (gain >= (factor * reach) / 2) reach *= 2;
    stalls = gain > 0 ? 0 : stalls + 1;
    if (stalls >= patience) {
      factor /= 2;
      stalls = 0;
    }
    const { ceiling, bestValue } = session;
    const aim = factor * (ceiling < Infinity ? ceiling - bestValue : reach);
    if (factor < LEAST_FACTOR || patience * aim <= session.tolerance) return session.result();
    const rise = ceiling < Infinity ? factor * (ceiling - value) : bestValue + aim - value;
    point = point.map((x, i) => session.clamp(x + (rise / squaredNorm) * supergradient[i], i));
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
    *maximize(context, oracle) {
      return yield* ascend(new Session(context, oracle, options), options.patience);
    },
  }),
});
