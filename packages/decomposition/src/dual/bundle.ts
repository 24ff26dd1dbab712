import {
  CheckedOracle,
  type DualResult,
  definePlugin,
  type OracleAnswer,
  type Plugin,
  type Task,
} from '@pincer/core';
import { CuttingPlaneModel } from './cutting-plane-model.js';
import { MasterProblem } from './master-problem.js';
import { CALLS_OPTION, TOLERANCE_OPTION } from './options.js';

/** κ in the descent test, here for ascent: a serious step gains this part of the predicted gain. */
const SERIOUS_RATIO = 0.1;
/** The step size grows when a serious step gains this part of it. */
const TRUSTED_RATIO = 0.5;
/** The step size shrinks after this many null steps that fell below the stability centre. */
const NULL_STEPS_TO_SHRINK = 4;
/** A short step predicts little gain anywhere, so the stopping test tries one this much longer. */
const CONFIRMING_FACTOR = 10;

/** The step size at which the first cut alone would rise half the way to the ceiling. */
function firstStepSize({ value, supergradient }: OracleAnswer, ceiling: number): number {
  const squaredNorm = supergradient.reduce((sum, slope) => sum + slope * slope, 0);
  const rise = ceiling < Infinity ? (ceiling - value) / 2 : 1 + Math.abs(value);
  return squaredNorm > 0 && rise > 0 ? rise / squaredNorm : 1;
}

/**
 * The proximal bundle method (Kiwiel, "Proximity control in bundle methods for convex
 * nondifferentiable minimization"), disaggregated: each term has its own cutting-plane model.
 * `stepSize` is the proximal parameter t, the inverse of Kiwiel's weight u.
 */
function* maximize(oracle: CheckedOracle, bundleSize: number): Task<DualResult> {
  let stabilityCentre = oracle.bestPoint;
  let evaluation = yield* oracle.evaluate(stabilityCentre);
  if (!evaluation) return oracle.result();
  const models = oracle.terms.map((coordinates) => new CuttingPlaneModel(coordinates, bundleSize));
  const master = new MasterProblem(models, oracle);
  const centreHeights = models.map(() => Infinity);
  let stepSize = firstStepSize(evaluation, oracle.ceiling);
  let longestStep = stepSize;
  let nullSteps = 0;
  for (;;) {
    for (const plane of evaluation.planes) models[plane.term].add(plane);
    // With an inexact oracle a linearization error can be negative: the centre was overrated.
    for (const [term, model] of models.entries()) {
      centreHeights[term] = Math.min(centreHeights[term], model.valueAt(stabilityCentre));
    }
    const centreValue = centreHeights.reduce((sum, height) => sum + height, 0);
    let trial = yield* master.solve(stabilityCentre, centreValue, stepSize);
    if (!trial.isSolved) stepSize /= 2;
    // The stopping test. The predicted gain is the predicted decrease of papers that minimise.
    if (trial.predictedGain <= oracle.tolerance) {
      trial = yield* master.solve(stabilityCentre, centreValue, CONFIRMING_FACTOR * longestStep);
      if (trial.predictedGain <= oracle.tolerance) return oracle.result(true);
      if (!trial.isSolved) longestStep = Math.max(stepSize, longestStep / 2);
      stepSize *= 2;
    }
    for (const model of models) model.compress();
    evaluation = yield* oracle.evaluate(trial.point);
    if (!evaluation) return oracle.result();
    const ratio = (evaluation.value - centreValue) / trial.predictedGain;
    if (ratio >= SERIOUS_RATIO) {
      // A serious step moves the stability centre. Proximity control interpolates a longer step.
      stabilityCentre = trial.point;
      centreHeights.fill(Infinity);
      if (ratio >= TRUSTED_RATIO) stepSize /= Math.max(0.1, 2 * (1 - ratio));
      longestStep = Math.max(longestStep, stepSize);
      nullSteps = 0;
    } else if (ratio < 0 && ++nullSteps >= NULL_STEPS_TO_SHRINK) {
      // Any other is a null step: the centre stays, and the new cuts refine the model.
      stepSize /= 2;
      nullSteps = 0;
    }
  }
}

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
  create: (options) => ({
    *maximize(context, source) {
      return yield* maximize(new CheckedOracle(context, source, options), options.size);
    },
  }),
});
