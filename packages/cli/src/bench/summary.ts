import type { Label } from './contestants.js';
import type { JudgedRun } from './judge.js';

/** One contestant's runs. */
export interface Standings extends Label {
  readonly runs: readonly JudgedRun[];
}

/** A figure over the seeds. */
export interface Spread {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

/** Makes one number of a figure's values, of which there is at least one. */
export type Average = (values: readonly number[]) => number;

const total: Average = (values) => values.reduce((a, b) => a + b);
const mean: Average = (values) => total(values) / values.length;

export const AVERAGES = {
  mean,
  total,
  median(values) {
    const sorted = values.toSorted((a, b) => a - b);
    const middle = (sorted.length - 1) / 2;
    return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  },
  /** Shifted by 1, so that a count of 0 does not wipe out the rest. */
  geomean: (values) => Math.expm1(mean(values.map(Math.log1p))),
} satisfies Record<string, Average>;

export function groupBy<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    group.push(item);
    groups.set(keyOf(item), group);
  }
  return groups;
}

function bySeed(runs: readonly JudgedRun[]): JudgedRun[][] {
  return [...groupBy(runs, (run) => run.seed).values()];
}

export function fileCount(runs: readonly JudgedRun[]): number {
  return new Set(runs.map((run) => run.file)).size;
}

/** A figure is taken over the files for each seed, and then spread over the seeds. */
export function spreadOf(
  runs: readonly JudgedRun[],
  { of, average }: { of(run: JudgedRun): number | undefined; readonly average: Average },
): Spread | undefined {
  const figures = bySeed(runs)
    .map((own) => own.flatMap((run) => of(run) ?? []))
    .flatMap((values) => (values.length > 0 ? average(values) : []))
    .filter(Number.isFinite);
  if (figures.length === 0) return undefined;
  return { median: AVERAGES.median(figures), min: Math.min(...figures), max: Math.max(...figures) };
}
