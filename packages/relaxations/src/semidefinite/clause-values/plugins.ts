import {
  type Context,
  definePlugin,
  PincerError,
  type Task,
  type Vectors,
  wait,
} from '@pincer/core';
import { handOver } from '../../linear/expected.js';
import { DEFAULT_TOLERANCE } from '../sdp.js';
import type { ClauseSdpOptions } from './relax.js';

const OPTIONS = {
  tolerance: {
    type: 'number',
    min: 1e-6,
    max: 1,
    default: DEFAULT_TOLERANCE,
    help: "Stop when the bound is within this fraction of the vectors' satisfied weight.",
  },
  steps: {
    type: 'integer',
    min: 0,
    default: 20_000,
    help: 'Stop after so many gradient steps. The bound is valid after any number.',
  },
} as const;

function* solveProgram(context: Context, options: ClauseSdpOptions): Task<Vectors> {
  const { relax } = yield* wait(import('./relax.js'));
  return yield* relax(context, options);
}

export const clauseSdp = definePlugin({
  name: 'clause-sdp',
  yieldsName: true,
  contract: 'relaxation',
  summary:
    "Goemans and Williamson's semidefinite program for MAX SAT, with a value for each clause.",
  gives: 'vectors',
  options: OPTIONS,
  create: (options) => ({ relax: (context) => solveProgram(context, options) }),
});

function* project({ formula }: Context, { rank, vectors }: Vectors): Task<Float64Array> {
  const truth = formula.variableCount * rank;
  if (!(rank >= 1) || vectors.length !== truth + rank) {
    throw new PincerError(
      'usage',
      `projection needs ${formula.variableCount + 1} vectors, one for each variable and one for ` +
        `true, but was handed ${vectors.length} numbers at rank ${rank}.`,
    );
  }
  const probabilities = new Float64Array(formula.variableCount);
  for (let variable = 0; variable < probabilities.length; variable++) {
    let cosine = 0;
    for (let k = 0; k < rank; k++) cosine += vectors[variable * rank + k] * vectors[truth + k];
    probabilities[variable] = Math.max(0, Math.min(1, (1 + cosine) / 2));
    if (variable % 1024 === 1023) yield 1024 * rank;
  }
  return probabilities;
}

export const projection = definePlugin({
  name: 'projection',
  yieldsName: true,
  contract: 'relaxation',
  summary:
    'Makes a variable true with probability (1 + v·true) ÷ 2, from the vectors given or those of clause-sdp.',
  takes: ['vectors'],
  gives: 'probabilities',
  options: OPTIONS,
  create: (options) => ({
    *relax(context, from) {
      const vectors = (from as Vectors | undefined) ?? (yield* solveProgram(context, options));
      return yield* handOver(context, yield* project(context, vectors));
    },
  }),
});
