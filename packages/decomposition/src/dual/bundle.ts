import { type DualResult, definePlugin, type Plugin, type Task } from '@pincer/core';
import { ProximalProgram } from './proximal-program.js';
import { CALLS_OPTION, type Sample, Session, TOLERANCE_OPTION } from './session.js';
import { TermModel } from './term-model.js';

/** κ: the centre moves when the function rose by this part of the predicted gain. */
const SERIOUS_RATIO = 0.1;
/** The step grows when the function rose by this part of it. */
const TRUSTED_RATIO = 0.5;
/** The step shrinks after this many null steps in a row that fell below the centre. */
const NULL_STEPS_TO_SHRINK = 4;
/** A short step predicts little gain anywhere, so convergence must hold at one this much longer. */
const CONFIRMING_FACTOR = 10;

/** The step at which the first cut alone would climb half the way to the ceiling. */
function firstStep({ value, supergradient }: Sample, ceiling: number): number {
  const squaredNorm = supergradient.reduce((sum, slope) => sum + slope * slope, 0);
  const rise = ceiling < Infinity ? (ceiling - value) / 2 : 1 + Math.abs(value);
  return squaredNorm > 0 && rise > 0 ? rise / squaredNorm : 1;
}

/** The proximal bundle method, with a model for each term and Kiwiel's rule for longer steps. */
function* ascend(session: Session, size: number): Task<DualResult> {
  let centre = session.bestPoint;
  const first = yield* session.sample(centre);
  if (!first) return session.result();
  const models = session.terms.map((coordinates) => new TermModel(coordinates, size));
  const program = new ProximalProgram(models, session);
  let centreHeights = models.map(() => Infinity);
  const absorb = ({ planes }: Sample): void => {
    for (const plane of planes) models[plane.term].add(plane);
  };
  absorb(first);
  let step = firstStep(first, session.ceiling);
  let longestStep = step;
  let nullSteps = 0;
  for (;;) {
    // A later cut of an inexact oracle can show that the centre was overrated.
    centreHeights = models.map((model, i) => Math.min(centreHeights[i], model.valueAt(centre)));
    const centreValue = centreHeights.reduce((sum, height) => sum + height, 0);
    let proposal = yield* program.solve(centre, centreValue, step);
    if (!proposal.isSolved) step /= 2;
    if (proposal.gain <= session.tolerance) {
      proposal = yield* program.solve(centre, centreValue, CONFIRMING_FACTOR * longestStep);
      if (proposal.gain <= session.tolerance) return session.result(true);
      if (!proposal.isSolved) longestStep = Math.max(step, longestStep / 2);
      step *= 2;
    }
    for (const model of models) model.compress();
    const sample = yield* session.sample(proposal.point);
    if (!sample) return session.result();
    absorb(sample);
    const ratio = (sample.value - centreValue) / proposal.gain;
    if (ratio >= SERIOUS_RATIO) {
      centre = proposal.point;
      centreHeights.fill(Infinity);
      if (ratio >= TRUSTED_RATIO) step /= Math.max(0.1, 2 * (1 - ratio));
      longestStep = Math.max(longestStep, step);
      nullSteps = 0;
    } else if (ratio < 0 && ++nullSteps >= NULL_STEPS_TO_SHRINK) {
      step /= 2;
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
    *maximize(context, oracle) {
      return yield* ascend(new Session(context, oracle, options), options.size);
    },
  }),
});
