import type { Engine } from '../engine/engine.js';

/** Each call that infers pays for this many that do not. */
const CALLS_PER_SUCCESS = 4;

/** Rations redundant propagators by what they find. At the first two levels they always run. */
export class Throttle {
  private idleWork = 0;

  constructor(
    private readonly engine: Engine,
    /** Calls that infer nothing may take this share of the work. */
    private readonly idleShare: number,
  ) {}

  get isOpen(): boolean {
    const { domains, meter } = this.engine;
    return domains.trail.level <= 1 || this.idleWork <= this.idleShare * meter.total;
  }

  charge(work: number, hasInferred: boolean): void {
    this.engine.meter.add(work);
    if (this.engine.domains.trail.level > 1)
      this.idleWork += hasInferred ? -CALLS_PER_SUCCESS * work : work;
  }
}
