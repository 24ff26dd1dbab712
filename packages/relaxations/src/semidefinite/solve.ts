import {
  type Context,
  inUserTerms,
  type Meter,
  type Objective,
  type Task,
  type Vectors,
} from '@pincer/core';
import { type Certificate, Certifier } from './certifier.js';
import type { CostMatrix } from './cost-matrix.js';
import { BLOCK, wholeBlocks } from './kernels/kernels.js';
import { Mixer } from './mixer.js';

const FIRST_SWEEPS = 40;
const FIRST_STEPS = 24;
/** Most relaxations have an optimum of low rank, so the rank starts low and grows on need. */
const FIRST_RANK = 2 * BLOCK;
/** The rank does not grow past this many coordinates in all. */
const MOST_COORDINATES = 2 ** 25;

export interface Progress {
  readonly bound: number;
  /** The value of the vectors, which the optimum of the relaxation does not exceed. */
  readonly value: number;
  readonly sweeps: number;
  readonly rank: number;
  readonly isSimd: boolean;
  readonly metrics?: Record<string, number>;
}

export interface Settings {
  readonly objective: Objective;
  readonly tolerance: number;
  readonly sweeps: number;
  readonly simd: boolean;
  readonly rank?: number;
  readonly start?: Vectors;
  /** Stop once the bound is above this. */
  readonly goal?: number;
  report(progress: Progress): void;
}

/** A momentum of ½ would mirror a vector in its best place. Long runs gain from nearly that. */
function momentumAt(sweep: number): number {
  const overshoot = Math.min(0.98, Math.max(0.6, 1 - 8 / (sweep + 1)));
  return overshoot / (1 + overshoot);
}

/** The gap to accept: relative to the user's objective, unless that is near zero or all offset. */
export function acceptableGap(
  { objective, tolerance }: Settings,
  { value, totalWeight }: Pick<Certifier, 'value' | 'totalWeight'>,
): number {
  const perCost = Number(objective.scale) / 10 ** objective.decimals;
  const magnitude = Math.abs(inUserTerms(objective, value)) / perCost;
  return tolerance * Math.min(totalWeight, Math.max(magnitude, totalWeight / 100));
}

/** Says when less than `part` of what is now left remains. */
export function watchLimits(context: Context, part: number): () => boolean {
  const { work, seconds } = context.remaining;
  const isLow = (left: number, before: number): boolean => left <= 0 || left < part * before;
  return () => {
    const { remaining } = context;
    return isLow(remaining.work, work) || isLow(remaining.seconds, seconds);
  };
}

/** Takes Lanczos steps while the target is in reach, and otherwise only a few. */
function* certify(
  certifier: Certifier,
  target: number,
  effort: number,
  isOver: () => boolean,
): Task<Certificate> {
  for (let steps = FIRST_STEPS; ; steps *= 1.3) {
    do yield* certifier.step();
    while (certifier.steps < steps && !isOver());
    const certificate = yield* certifier.certificate();
    const { bound, ceiling } = certificate;
    const isSharp = ceiling - bound <= 0.1 * (certifier.value - ceiling);
    const isPromising = certifier.value - ceiling < 0.6 * (certifier.value - target);
    const mostSteps = isPromising ? 30 * effort : effort;
    if (bound >= target || isSharp || steps >= mostSteps || isOver()) return certificate;
  }
}

/** Alternates sweeps and certificates, in rounds that grow, until the two values meet. */
export function* solveRelaxation(
  matrix: CostMatrix,
  context: Context,
  meter: Meter,
  settings: Settings,
): Task<Vectors> {
  const { random } = context;
  const certifier = new Certifier(matrix, meter, settings.simd);
  yield* certifier.prepare();
  function* startMixer(rank: number, start?: Vectors): Task<Mixer> {
    const mixer = new Mixer(matrix, rank, certifier.heaviestRow || 1, meter, settings.simd);
    yield* mixer.prepare(random, start);
    return mixer;
  }
  // Some optimum has a rank below √(2n) (Barvinok; Pataki).
  const usefulRank = Math.min(Math.sqrt(2 * matrix.size), MOST_COORDINATES / matrix.rowCount);
  const topRank = wholeBlocks(settings.rank ?? usefulRank);
  const firstRank = settings.rank ? topRank : Math.min(topRank, FIRST_RANK);
  let mixer = yield* startMixer(firstRank, settings.start);
  const isOver = watchLimits(context, 0);
  let bound = certifier.plainBound;
  let last = { value: Infinity, descent: Infinity };
  for (let sweeps = 0; ; ) {
    const isTimeToCertify = watchLimits(context, 0.5);
    const roundEnd = Math.min(settings.sweeps, Math.max(FIRST_SWEEPS, 2 * sweeps));
    while (sweeps < roundEnd && !isTimeToCertify()) yield* mixer.sweep(momentumAt(sweeps++));
    yield* certifier.begin(yield* mixer.measure(), mixer.unit, random);
    const { value } = certifier;
    const gap = acceptableGap(settings, certifier) + 8 * matrix.roundingError;
    const isLast = sweeps >= settings.sweeps;
    const effort = isLast ? Math.max(sweeps, 10 * FIRST_STEPS) : sweeps;
    const certificate = yield* certify(certifier, value - gap, effort, isOver);
    bound = Math.max(bound, certificate.bound);
    settings.report({ bound, value, sweeps, rank: mixer.rank, isSimd: mixer.isSimd });
    const isMet = value - bound <= gap || bound > (settings.goal ?? Infinity);
    if (isMet || isLast || isOver()) return mixer.copyVectors();
    // Vectors that have settled, though the dual values show a way down, lack dimensions.
    const descent = value - certificate.ceiling;
    const isStuck = descent > Math.max(gap / 2, 0.6 * last.descent, 20 * (last.value - value));
    last = { value, descent };
    if (isStuck && mixer.rank < topRank) {
      mixer = yield* startMixer(Math.min(topRank, 2 * mixer.rank), mixer.copyVectors());
      last.descent = Infinity;
    }
  }
}
