import type { Limits } from '../contracts/context.js';
import type { StopReason } from '../contracts/result.js';
import { completeTask } from './drive.js';
import { supervise } from './supervise.js';
import type { Task } from './task.js';

/** Says whether the work or the time has run out, as in `isSpent(context.remaining)`. */
export function isSpent({ work, seconds }: Limits): boolean {
  return work <= 0 || seconds <= 0;
}

/** The work and time that a run, a part of one or several runs may take, within what its parent has left. */
export class Budget {
  spent = 0;
  private readonly startedAt = performance.now();
  private readonly deadline: number;

  constructor(
    private readonly limits: Limits,
    private readonly parent?: Budget,
    readonly signal: AbortSignal | undefined = parent?.signal,
  ) {
    const own = this.startedAt + 1000 * limits.seconds;
    this.deadline = Math.min(own, parent?.deadline ?? Infinity);
  }

  get work(): number {
    return Math.max(0, Math.min(this.limits.work - this.spent, this.parent?.work ?? Infinity));
  }

  get seconds(): number {
    if (this.deadline === Infinity) return Infinity;
    return Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  get remaining(): Limits {
    return { work: this.work, seconds: this.seconds };
  }

  get isSpent(): boolean {
    return isSpent(this);
  }

  get elapsed(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  /** Why nothing more may be done, if that is so. */
  get stoppedBy(): StopReason | undefined {
    if (this.signal?.aborted) return 'signal';
    if (this.work <= 0) return 'work';
    return this.seconds <= 0 ? 'time' : undefined;
  }

  /** Counts work that was done outside `perform`, here and in the parents. */
  charge(work: number): void {
    this.spent += work;
    this.parent?.charge(work);
  }

  /** A part of what is left. */
  portion(share: number): Budget {
    return new Budget({ seconds: share * this.seconds, work: share * this.work }, this);
  }

  /** The task's value, or `undefined` if the budget ran out or its signal aborted first. */
  async perform<Value>(task: Task<Value>): Promise<Value | undefined> {
    const { signal, spent } = this;
    const supervised = supervise(task, { budget: this, shouldStop: () => this.isSpent });
    try {
      return (await completeTask(supervised, signal))?.value;
    } catch (error) {
      if (signal?.aborted && error === signal.reason) return undefined;
      throw error;
    } finally {
      this.parent?.charge(this.spent - spent);
    }
  }
}
