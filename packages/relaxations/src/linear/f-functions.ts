import { definePlugin, type Probabilities, type Relaxation, type Services } from '@pincer/core';
import { handOver } from './expected.js';
import { LP_OPTIONS, type LpOptions, solveLp } from './lp.js';

const RESHAPER = {
  contract: 'relaxation',
  takes: ['probabilities'],
  gives: 'probabilities',
} as const;

/** Applies `shape` to the values handed over, or to the LP's when the stage comes first. */
function reshaping(
  shape: (y: number) => number,
  options: LpOptions,
  services: Services,
): Relaxation {
  return {
    *relax(context, from) {
      const given = (from as Probabilities | undefined)?.probabilities;
      const values = given ?? (yield* solveLp(context, services, options));
      return yield* handOver(context, values.map(shape));
    },
  };
}

export const f1 = definePlugin({
  ...RESHAPER,
  name: 'f1',
  summary: "Reshapes the LP's values by powers of 4, for ¾ of the optimum in expectation.",
  options: LP_OPTIONS,
  create: (options, services) =>
    reshaping((y) => (y <= 0.5 ? 1 - 4 ** -y : 4 ** (y - 1)), options, services),
});

export const f2 = definePlugin({
  ...RESHAPER,
  name: 'f2',
  summary: "Pulls the LP's values linearly towards ½, for ¾ of the optimum in expectation.",
  options: {
    alpha: {
      type: 'number',
      min: 2 - 3 / Math.cbrt(4),
      max: 0.25,
      default: 0.25,
      help: 'The probability that a value of 0 becomes.',
    },
    ...LP_OPTIONS,
  },
  create: (options, services) =>
    reshaping((y) => options.alpha + (1 - 2 * options.alpha) * y, options, services),
});

export const f3 = definePlugin({
  ...RESHAPER,
  name: 'f3',
  summary: "Flattens the LP's middle values to ½, for ¾ of the optimum in expectation.",
  options: LP_OPTIONS,
  create: (options, services) =>
    reshaping((y) => (y <= 1 / 3 ? 0.75 * y + 0.25 : Math.max(0.5, 0.75 * y)), options, services),
});

export const asanoWilliamson = definePlugin({
  ...RESHAPER,
  name: 'asano-williamson',
  summary: "Reshapes the LP's values to trade the ratio on unit clauses against longer ones.",
  options: {
    a: {
      type: 'number',
      min: 0.5,
      max: Math.sqrt(Math.E) / 2,
      default: 0.75,
      help: 'The ratio for unit clauses. A clause of k literals gets 1 − a^(k−2) ÷ 4.',
    },
    ...LP_OPTIONS,
  },
  create(options, services) {
    const { a } = options;
    const base = 4 * a * a;
    const shape = (y: number): number => (y <= 0.5 ? 1 - a / base ** y : base ** y / (4 * a));
    return reshaping(shape, options, services);
  },
});
