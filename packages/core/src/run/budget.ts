import type { Limits } from '../contracts/context.js';

/** The work and time that a part of a run may take, within what its parent has left. */
export class Budget {
  spent = 0;
  private readonly deadline: number;

  constructor(
    private readonly limits: Limits,
    private readonly parent?: Budget,
  ) {
    const own = performance.now() + 1000 * limits.seconds;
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
    return this.work <= 0 || this.seconds <= 0;
  }
}
