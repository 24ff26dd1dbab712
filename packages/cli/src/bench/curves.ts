import type { CactusSeries, LineSeries, ScatterPoint } from '@pincer/charts';
import { isProved, type JudgedRun } from './judge.js';
import { type Measure, scoreOf } from './measures.js';
import { AVERAGES, groupBy, type Standings, spreadOf } from './summary.js';
import type { TracePoint } from './trace.js';

const TIME_STEPS = 120;
const SHORTEST_SECONDS = 0.001;
/** The score's axis reaches down so many times as far as the worst solver ends below 1. */
const SHOWN_SHORTFALLS = 4;
const LEAST_SHOWN_RANGE = 0.01;

/** At each time, the median over the seeds of the files proved. So it ends at the table's count. */
export function proofCurve({ name, runs }: Standings): CactusSeries {
  const proved = new Map(runs.map((run) => [run.seed, 0]));
  const seconds: number[] = [];
  const counts: number[] = [];
  for (const run of runs.filter(isProved).sort((a, b) => a.seconds - b.seconds)) {
    proved.set(run.seed, (proved.get(run.seed) ?? 0) + 1);
    const median = AVERAGES.median([...proved.values()]);
    if (median === (counts.at(-1) ?? 0)) continue;
    seconds.push(run.seconds);
    counts.push(median);
  }
  return { name, seconds, counts };
}

/** A run with no trace had its solution at its end, for all that is known. */
function traceOf({ trace, seconds, objective }: JudgedRun): readonly TracePoint[] {
  return trace ?? (objective === null ? [] : [[seconds, Number(objective)]]);
}

/** Leaves out the climb from 0, beside which the differences between good solvers would not show. */
function nearTheTop(curves: readonly LineSeries[]): LineSeries[] {
  const worst = Math.min(...curves.map(({ points }) => points.at(-1)?.y ?? 1));
  const floor = Math.max(0, 1 - Math.max(SHOWN_SHORTFALLS * (1 - worst), LEAST_SHOWN_RANGE));
  return curves.map(({ name, points }) => {
    const first = points.findIndex(({ y }) => y > floor);
    if (first <= 0) return { name, points };
    return { name, points: [{ x: points[first].x, y: floor }, ...points.slice(first)] };
  });
}

/** The score that each solver would have had if it had been stopped at each time. */
export function qualityCurves(all: readonly Standings[]): LineSeries[] {
  const runs = all.flatMap((one) => one.runs);
  const found = runs.flatMap((run) => traceOf(run).map(([seconds]) => seconds));
  if (found.length === 0) return [];
  const first = Math.max(
    SHORTEST_SECONDS,
    found.reduce((a, b) => Math.min(a, b)),
  );
  const last = [...found, ...runs.map((run) => run.seconds)].reduce(
    (a, b) => Math.max(a, b),
    first,
  );
  const time = (step: number): number => last * (first / last) ** (1 - step / TIME_STEPS);
  const times = Array.from({ length: TIME_STEPS + 1 }, (_, step) => time(step));
  const scoreAt = (x: number) => ({
    of: (run: JudgedRun) => scoreOf(traceOf(run).findLast(([at]) => at <= x)?.[1] ?? null, run),
    average: AVERAGES.mean,
  });
  const curves = all.map(({ name, runs: own }) => ({
    name,
    points: times.flatMap((x) => {
      const y = spreadOf(own, scoreAt(x))?.median;
      return y === undefined ? [] : { x, y };
    }),
  }));
  return nearTheTop(curves);
}

/** The measure over the first sweep's values, with the range of the seeds. */
export function sweepCurves(all: readonly Standings[], measure: Measure): LineSeries[] {
  const areNumbers = all.every(({ swept = '0' }) => Number.isFinite(Number(swept)));
  return [...groupBy(all, (one) => one.series)].map(([name, members]) => {
    const points = members.flatMap(({ runs, swept }) => {
      const spread = spreadOf(runs, measure);
      if (!spread || swept === undefined) return [];
      const x = areNumbers ? Number(swept) : swept;
      return { x, y: spread.median, low: spread.min, high: spread.max };
    });
    if (areNumbers) points.sort((a, b) => Number(a.x) - Number(b.x));
    const [{ swept, runs }] = members;
    return { name, points, level: swept ? undefined : spreadOf(runs, measure)?.median };
  });
}

function fileFigures({ runs }: Standings, measure: Measure) {
  const figures = new Map<string, { value: number; isOpen: boolean }>();
  for (const [file, own] of groupBy(runs, (run) => run.file)) {
    const value = spreadOf(own, measure)?.median;
    if (value !== undefined) figures.set(file, { value, isOpen: !own.every(isProved) });
  }
  return figures;
}

/** A point for each file. It is hollow unless both solvers proved the file. */
export function pairedPoints(left: Standings, right: Standings, measure: Measure): ScatterPoint[] {
  const heights = fileFigures(right, measure);
  return [...fileFigures(left, measure)].flatMap(([file, x]) => {
    const y = heights.get(file);
    return y ? { x: x.value, y: y.value, hollow: x.isOpen || y.isOpen } : [];
  });
}

/** A solver's files, from its least value to its greatest. */
export function rankedCurve(standings: Standings, measure: Measure): LineSeries {
  const values = [...fileFigures(standings, measure).values()].map(({ value }) => value);
  const points = values.sort((a, b) => a - b).map((y, i) => ({ x: i + 1, y }));
  return { name: standings.name, points };
}
