import { type Context, chooseLpEngine, type LpSize, type Services, type Task } from '@pincer/core';
import { DualBound } from './dual-bound.js';
import { lpSizeOf, solveExactly } from './exact-lp.js';
import { solveApproximately } from './first-order-lp.js';
import type { LpOptions } from './lp.js';

/** Beyond about this much work, the first-order method is much the faster. */
const MOST_EXACT_WORK = 30_000_000;
/** A cautious rate, for judging whether an engine will finish in time. */
const WORK_PER_SECOND = 30_000_000;

function isQuickExactly(context: Context, services: Services, size: LpSize): boolean {
  const { work, seconds } = context.remaining;
  const allowed = Math.min(MOST_EXACT_WORK, work / 2, seconds * WORK_PER_SECOND);
  return services.resolveAll('lp-engine').some((engine) => engine.estimateWork(size) <= allowed);
}

/** Solves the LP relaxation, proves its bound, and returns its values of the variables. */
export function* solveClauseLp(
  context: Context,
  services: Services,
  options: LpOptions,
): Task<Float64Array> {
  const bound = new DualBound(context);
  if (options.method !== 'first-order') {
    const size = yield* lpSizeOf(bound.formula);
    const isExact = options.method === 'exact' || options.engine !== undefined;
    if (isExact || isQuickExactly(context, services, size)) {
      const values = yield* solveExactly(context, bound, chooseLpEngine(services, size), size);
      if (values) return values;
    }
  }
  // An engine's word that the LP is infeasible is no proof. Here the multipliers grow into one.
  return yield* solveApproximately(context, bound, options);
}
