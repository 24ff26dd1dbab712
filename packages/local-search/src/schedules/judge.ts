import {
  type Context,
  costOf,
  type Meter,
  rangesOf,
  readColumns,
  sizeOf,
  writeColumns,
} from '@pincer/core';
import type { Project } from './project.js';

export interface Schedule {
  readonly times: Float64Array;
  /** By how much it misses deadlines and lags, in all. */
  readonly excess: number;
  readonly cost: number;
}

export function compareSchedules(left: Schedule, right: Schedule): number {
  return left.excess - right.excess || left.cost - right.cost;
}

/** Scores schedules, and trades them with the run. It offers only what the whole formula allows. */
export class Judge {
  /** Set once another stage has a better solution with other settings, which ends this search. */
  isOutdated = false;
  /** The least cost in the formula that it has offered or seen. */
  private known: bigint | number = Infinity;
  /** The cost of the best solution with these settings. */
  private record = Infinity;
  private readonly values: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly project: Project,
    private readonly isTime: Uint8Array,
    settings: Float64Array,
    private readonly meter: Meter,
  ) {
    this.values = settings.slice();
  }

  /** It keeps the array. */
  score(times: Float64Array): Schedule {
    const { size, deadlines, costs, lags } = this.project;
    let excess = 0;
    let cost = 0;
    for (let node = 0; node < size; node++) {
      excess += Math.max(0, times[node] - deadlines[node]);
      cost += costs[node] * times[node];
    }
    for (const { earlier, later, gap } of lags) {
      excess += Math.max(0, times[earlier] + gap - times[later]);
    }
    this.meter.add(size + lags.length);
    if (excess === 0 && cost < this.record && this.offer(times)) this.record = cost;
    return { times, excess, cost };
  }

  /** The run's best solution, if it is news. */
  takeRival(): Schedule | undefined {
    const { best, formula } = this.context;
    if (!best || best.cost >= this.known) return undefined;
    this.known = best.cost;
    const values = readColumns(rangesOf(formula), best.assignment);
    this.meter.add(2 * values.length);
    this.isOutdated = values.some((value, i) => this.isTime[i] === 0 && value !== this.values[i]);
    if (this.isOutdated) return undefined;
    const { columns, shifts } = this.project;
    return this.score(
      Float64Array.from(columns, (column, node) => shifts[node] + (values[column] ?? 0)),
    );
  }

  private offer(times: Float64Array): boolean {
    const { context, values } = this;
    const { formula } = context;
    const { columns, shifts } = this.project;
    for (let node = 0; node < times.length; node++) {
      if (columns[node] >= 0) values[columns[node]] = times[node] - shifts[node];
    }
    const assignment = writeColumns(rangesOf(formula), values, new Uint8Array(values.length));
    const cost = costOf(formula, assignment);
    this.meter.add(4 * values.length + 10 * sizeOf(formula));
    if (cost === undefined) return false;
    if (cost >= this.known) return true;
    this.known = cost;
    context.offer(assignment, formula.hugeWeights ? undefined : Number(cost));
    return true;
  }
}
