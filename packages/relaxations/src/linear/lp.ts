import {
  CONSTRAINT_KINDS,
  type Context,
  definePlugin,
  LP_ENGINE_OPTION,
  type OptionSchemas,
  type OptionsOf,
  type Services,
  type Task,
  wait,
  withLpEngine,
} from '@pincer/core';
import { solveRowLp } from '../rows/row-lp.js';
import { handOver } from './expected.js';

export const LP_OPTIONS = {
  method: {
    type: 'choice',
    choices: ['auto', 'exact', 'first-order'],
    default: 'auto',
    help: 'How to solve the LP. auto uses an LP engine on small formulas, or when one is named. Rows always go to an engine.',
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
  engine: LP_ENGINE_OPTION,
} as const satisfies OptionSchemas;

export type LpOptions = OptionsOf<typeof LP_OPTIONS>;

export function* solveLp(
  context: Context,
  services: Services,
  options: LpOptions,
): Task<Float64Array> {
  const { solveClauseLp } = yield* wait(import('./clause-lp.js'));
  return yield* solveClauseLp(context, withLpEngine(services, options.engine), options);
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
        ? solveRowLp(context, withLpEngine(services, options.engine))
        : solveLp(context, services, options);
      return yield* handOver(context, yield* solving);
    },
  }),
});
