import {
  CONSTRAINT_KINDS,
  type Context,
  chooseLpEngine,
  definePlugin,
  type LpSize,
  type OptionSchemas,
  type OptionsOf,
  type Services,
  type Task,
} from '@pincer/core';
import { solveRowLp } from '../rows/row-lp.js';
import { DualBound } from './dual-bound.js';
import { lpSizeOf, solveExactly } from './exact-lp.js';
import { handOver } from './expected.js';
import { solveApproximately } from './first-order-lp.js';

/** Beyond about this much work, the first-order method is much the faster. */
const MOST_EXACT_WORK = 30_000_000;
/** A cautious rate, for judging whether an engine will finish in time. */
const WORK_PER_SECOND = 30_000_000;

export const LP_OPTIONS = {
  method: {
    type: 'choice',
    choices: ['auto', 'exact', 'first-order'],
    default: 'auto',
    help: 'How to solve the LP. auto uses an LP engine on small formulas, if one is installed. Rows always go to an engine.',
  },
  tolerance: {
    type: 'number',
    min: 0,
    max: 1,
    default: 0.001,
    help: "The first-order method stops when its bound is within this part of the LP's cost.",
  },
  iterations: {
    type: 'integer',
    min: 0,
    default: 10_000,
    help: 'The most steps of the first-order method.',
  },
} as const satisfies OptionSchemas;

export type LpOptions = OptionsOf<typeof LP_OPTIONS>;

function isQuickExactly(context: Context, services: Services, size: LpSize): boolean {
  const { work, seconds } = context.remaining;
  const allowed = Math.min(MOST_EXACT_WORK, work / 2, seconds * WORK_PER_SECOND);
  return services.resolveAll('lp-engine').some((engine) => engine.estimateWork(size) <= allowed);
}

/** Solves the LP relaxation, proves its bound, and returns its values of the variables. */
export function* solveLp(
  context: Context,
  services: Services,
  options: LpOptions,
): Task<Float64Array> {
  const bound = new DualBound(context);
  if (options.method !== 'first-order') {
    const size = yield* lpSizeOf(bound.formula);
    if (options.method === 'exact' || isQuickExactly(context, services, size)) {
      const values = yield* solveExactly(context, bound, chooseLpEngine(services, size), size);
      if (values) return values;
    }
  }
  // An engine's word that the LP is infeasible is no proof. Here the multipliers grow into one.
  return yield* solveApproximately(context, bound, options);
}

export const lp = definePlugin({
  name: 'lp',
  contract: 'relaxation',
  summary: 'Solves the linear relaxation, proves its bound, and uses its values as probabilities.',
  gives: 'probabilities',
  understands: CONSTRAINT_KINDS,
  options: LP_OPTIONS,
  create: (options, services) => ({
    *relax(context) {
      const solving = context.formula.structure
        ? solveRowLp(context, services)
        : solveLp(context, services, options);
      return yield* handOver(context, yield* solving);
    },
  }),
});
