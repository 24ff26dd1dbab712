/** The load on a resource over time, as steps. Its size does not depend on the length of times. */
export class Profile {
  /** The steps that it has looked at or moved. The caller may reset it. */
  work = 0;
  private count = 1;
  /** Step i carries loads[i] from times[i] until times[i + 1]. The last carries nothing. */
  private readonly times: Float64Array;
  private readonly loads: Float64Array;

  constructor(
    private readonly capacity: number,
    taskCount: number,
  ) {
    this.times = new Float64Array(2 * taskCount + 2);
    this.loads = new Float64Array(2 * taskCount + 2);
    this.times[0] = -Infinity;
    this.clear();
  }

  clear(): void {
    this.count = 1;
    this.times[1] = Infinity;
  }

  /** The first time from `from` on at which a task fits. */
  earliestFit(from: number, duration: number, demand: number): number {
    const { times, loads } = this;
    const most = this.capacity - demand;
    const first = this.stepAt(from);
    let start = from;
    let step = first;
    for (; times[step] < start + duration; step++) if (loads[step] > most) start = times[step + 1];
    this.work += step - first;
    return start;
  }

  add(start: number, duration: number, demand: number): void {
    const first = this.split(this.stepAt(start), start);
    let last = first;
    while (this.times[last + 1] <= start + duration) last++;
    last = this.split(last, start + duration);
    for (let step = first; step < last; step++) this.loads[step] += demand;
    // Equal neighbours merge, so that a busy stretch is passed in one step.
    this.merge(last);
    this.merge(first);
  }

  private stepAt(time: number): number {
    const { times } = this;
    let low = 0;
    for (let high = this.count - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (times[middle] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Returns the step that begins at a time within this one. */
  private split(step: number, time: number): number {
    const { times, loads } = this;
    if (times[step] === time) return step;
    for (let i = this.count++; i > step; i--) {
      times[i + 1] = times[i];
      loads[i] = loads[i - 1];
    }
    times[step + 1] = time;
    this.work += this.count - step;
    return step + 1;
  }

  private merge(step: number): void {
    const { times, loads } = this;
    if (loads[step] !== loads[step - 1]) return;
    for (let i = step; i < this.count; i++) {
      times[i] = times[i + 1];
      loads[i] = loads[i + 1];
    }
    this.count--;
  }
}
