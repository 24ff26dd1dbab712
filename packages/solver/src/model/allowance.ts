import { completeTask, type Limits, type StopReason, type Task } from '@pincer/core';

/** The time and work left to one question, which may take several runs to answer. */
export class Allowance {
  readonly startedAt: number = performance.now();
  spent = 0;

  constructor(
    private readonly limits: Limits,
    readonly signal: AbortSignal,
    private readonly parent?: Allowance,
  ) {}

  get elapsed(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  get remaining(): Limits {
    return {
      seconds: Math.max(0, this.limits.seconds - this.elapsed),
      work: Math.max(0, this.limits.work - this.spent),
    };
  }

  /** Why nothing more may be done, if that is so. */
  get stoppedBy(): StopReason | undefined {
    const { seconds, work } = this.remaining;
    if (this.signal.aborted) return 'signal';
    if (work <= 0) return 'work';
    return seconds <= 0 ? 'time' : undefined;
  }

  charge(work: number): void {
    this.spent += work;
    this.parent?.charge(work);
  }

  /** A part of what is left. */
  portion(share: number): Allowance {
    const { seconds, work } = this.remaining;
    return new Allowance({ seconds: share * seconds, work: share * work }, this.signal, this);
  }

  /** The task's value, or `undefined` if the allowance ran out first. */
  perform<Value>(task: Task<Value>): Promise<Value | undefined> {
    return completeTask(this.limit(task));
  }

  private *limit<Value>(task: Task<Value>): Task<Value | undefined> {
    while (this.stoppedBy === undefined) {
      const step = task.next();
      if (step.done) return step.value;
      if (typeof step.value === 'number') this.charge(step.value);
      yield step.value;
    }
    return undefined;
  }
}
