import type { Measurement } from './results-file.js';

export type TracePoint = NonNullable<Measurement['trace']>[number];

const STEPS_A_DECADE = 16;
const SHORTEST_SECONDS = 0.001;

function stepOf(seconds: number): number {
  return Math.floor(STEPS_A_DECADE * Math.log10(Math.max(seconds, SHORTEST_SECONDS)));
}

/** When a run improved its solution. Of the points in each short stretch, the last is kept. */
export class Trace {
  readonly points: TracePoint[] = [];

  add(seconds: number, objective: number): void {
    if (!Number.isFinite(objective)) return;
    const last = this.points.at(-1);
    if (last?.[1] === objective) return;
    if (last && stepOf(last[0]) === stepOf(seconds)) this.points.pop();
    this.points.push([Math.ceil(1e4 * seconds) / 1e4, objective]);
  }
}
