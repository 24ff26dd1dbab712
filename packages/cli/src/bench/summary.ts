import { distance } from './figures.js';
import { isProved, type JudgedRun } from './judge.js';

/** A figure over the seeds. */
export interface Spread {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

export interface Standings {
  readonly name: string;
  readonly runs: readonly JudgedRun[];
  readonly files: number;
  readonly flagged: number;
  /** Each is missing where it has nothing to be taken from. */
  readonly proved?: Spread;
  readonly par2?: Spread;
  readonly score?: Spread;
  readonly gap?: Spread;
}

function mean(values: readonly number[]): number | undefined {
  return values.length > 0 ? values.reduce((a, b) => a + b) / values.length : undefined;
}

function spreadOf(values: readonly (number | undefined)[]): Spread | undefined {
  const sorted = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  if (sorted.length === 0) return undefined;
  const middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  return { median, min: sorted[0], max: sorted[sorted.length - 1] };
}

function penalisedTime(run: JudgedRun): number[] {
  if (run.timeLimit === null) return [];
  return [isProved(run) ? run.seconds : 2 * run.timeLimit];
}

/**
 * For costs this is the MaxSAT Evaluation's (1 + best) ÷ (1 + found), written so that it also
 * serves maximised and negative objectives. A file with no solution at all has no score.
 */
function score({ objective, best, flag, reference }: JudgedRun): number[] {
  if (best === undefined) return reference?.kind === 'feasible' ? [0] : [];
  if (objective === null || flag !== undefined) return [0];
  return [Math.max(0, 1 - distance(objective, best, 1))];
}

function gapToBest({ objective, best, flag }: JudgedRun): number[] {
  if (objective === null || best === undefined || flag !== undefined) return [];
  return [distance(objective, best)];
}

/** Each figure is taken over the files for one seed, and then spread over the seeds. */
export function standingsOf(name: string, runs: readonly JudgedRun[]): Standings {
  const seeds = [...new Set(runs.map((run) => run.seed))];
  const bySeed = seeds.map((seed) => runs.filter((run) => run.seed === seed));
  const meanOf = (measure: (run: JudgedRun) => number[]): Spread | undefined =>
    spreadOf(bySeed.map((own) => mean(own.flatMap(measure))));
  return {
    name,
    runs,
    files: new Set(runs.map((run) => run.file)).size,
    flagged: runs.filter((run) => run.flag !== undefined).length,
    proved: spreadOf(bySeed.map((own) => own.filter(isProved).length)),
    par2: meanOf(penalisedTime),
    score: meanOf(score),
    gap: meanOf(gapToBest),
  };
}
