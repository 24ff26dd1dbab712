import type { Engine, Shifted } from '../engine/engine.js';
import {
  type Activity,
  assumeAtLeast,
  assumeAtMost,
  lowerOf,
  upperOf,
} from '../scheduling/activity.js';
import { Ranking } from '../scheduling/ranking.js';

export interface Usage extends Activity {
  readonly demand: Shifted;
}

/** The load of the compulsory parts: where a task runs from its latest start to its earliest end. */
export class Profile {
  /** Segment s has load heights[s], from times[s] up to times[s + 1]. */
  count = 0;
  readonly times: Float64Array;
  readonly heights: Float64Array;
  /** The highest segment, if there is any. */
  peak = 0;
  /** By task: its compulsory part, and its load there, which is 0 if it has none. */
  readonly partStarts: Ranking;
  readonly partEnds: Ranking;
  readonly loads: Float64Array;

  /** The usages come by falling demand, so that reasons are short. */
  constructor(
    private readonly engine: Engine,
    private readonly usages: readonly Usage[],
  ) {
    const { length } = usages;
    this.times = new Float64Array(2 * length + 1);
    this.heights = new Float64Array(2 * length + 1);
    this.partStarts = new Ranking(length);
    this.partEnds = new Ranking(length);
    this.loads = new Float64Array(length);
  }

  build(): void {
    const { usages, loads, times, heights } = this;
    const { domains, meter } = this.engine;
    const { keys: starts, order: byStart } = this.partStarts;
    const { keys: ends, order: byEnd } = this.partEnds;
    const { length } = usages;
    for (let i = 0; i < length; i++) {
      const usage = usages[i];
      starts[i] = upperOf(domains, usage.start);
      ends[i] = lowerOf(domains, usage.end);
      loads[i] =
        starts[i] < ends[i] && domains.isTrue(usage.active) ? lowerOf(domains, usage.demand) : 0;
    }
    meter.add(10 + 2 * length + this.partStarts.sort() + this.partEnds.sort());
    let events = 0;
    let height = 0;
    for (let opened = 0, closed = 0; closed < length; ) {
      const isStart = opened < length && starts[byStart[opened]] < ends[byEnd[closed]];
      const task = isStart ? byStart[opened++] : byEnd[closed++];
      if (loads[task] === 0) continue;
      const time = isStart ? starts[task] : ends[task];
      height += isStart ? loads[task] : -loads[task];
      if (events === 0 || times[events - 1] < time) times[events++] = time;
      heights[events - 1] = height;
    }
    this.count = Math.max(0, events - 1);
    this.peak = 0;
    for (let s = 1; s < this.count; s++) if (heights[s] > heights[this.peak]) this.peak = s;
  }

  /** The first segment that ends after this time, or `count`. */
  segmentAt(time: number): number {
    let low = 0;
    for (let high = this.count; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.times[middle + 1] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  covers(task: number, segment: number): boolean {
    const time = this.times[segment];
    return (
      this.loads[task] > 0 && this.partStarts.keys[task] <= time && time < this.partEnds.keys[task]
    );
  }

  /** Adds to the reason tasks that load more than `room` all through a stretch of the segment. */
  explain(segment: number, from: number, to: number, room: number): void {
    const { domains, meter } = this.engine;
    let task = 0;
    for (let load = 0; load <= room; task++) {
      if (!this.covers(task, segment)) continue;
      const { start, end, demand, active } = this.usages[task];
      load += this.loads[task];
      domains.reason.addLiteral(active);
      assumeAtMost(domains, start, from);
      assumeAtLeast(domains, end, to);
      assumeAtLeast(domains, demand, this.loads[task]);
    }
    meter.add(10 + task);
  }
}
