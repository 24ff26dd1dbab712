import type { Task } from '@pincer/core';
import type { Program } from '../program.js';
import { restrict } from '../restrict.js';
import type { PseudoCosts } from '../tree/pseudo-costs.js';
import type { Workspace } from '../workspace.js';
import { applyFixings, type Guide, NEIGHBOURHOODS } from './neighbourhoods.js';

/** Searches a part of the program for this much work. Returns whether it was searched to its end. */
export type SearchPart = (part: Program, pseudoCosts: PseudoCosts, work: number) => Task<boolean>;

const FIRST_FREE = 0.15;
const MOST_FREE = 0.8;
/** Even a neighbourhood that comes to nothing counts, or it would keep the tree from its turn. */
const CALL_WORK = 2000;
const LEAST_WORK = 2_000_000;

interface Arm {
  /** The part of the free columns that it leaves free. */
  size: number;
  calls: number;
  work: number;
  /** Its successes, the older ones counting less. */
  reward: number;
}

/** Large neighbourhood search. Each kind adapts its size, and gets work by its recent success. */
export class NeighbourhoodSchedule {
  private readonly arms: Arm[] = NEIGHBOURHOODS.map(() => ({
    size: FIRST_FREE,
    calls: 0,
    work: 0,
    reward: 0,
  }));

  constructor(private readonly searchPart: SearchPart) {}

  /** Keeps each kind's number of free columns when a restart leaves this part of them. */
  shrink(part: number): void {
    for (const arm of this.arms) arm.size = Math.min(MOST_FREE, arm.size / part);
  }

  /** Searches one neighbourhood. The domain is at the root. */
  *run(workspace: Workspace, pseudoCosts: PseudoCosts, guide: Guide): Task {
    const { domain, meter, incumbent, program, lp, counts } = workspace;
    const price = ({ work, reward }: Arm): number => work / (1 + 2 * reward);
    const usable = incumbent.point ? this.arms : this.arms.slice(0, 1);
    const arm = usable.reduce((best, other) => (price(other) < price(best) ? other : best));
    const before = meter.total;
    const { limit } = incumbent;
    const fixings = NEIGHBOURHOODS[this.arms.indexOf(arm)](workspace, guide);
    meter.add(CALL_WORK);
    if (!fixings) {
      arm.work += LEAST_WORK;
      return;
    }
    const { mark, freeCount } = domain;
    yield* applyFixings(workspace, fixings, arm.size * freeCount);
    const isSmall = domain.freeCount <= MOST_FREE * freeCount;
    const part = isSmall && (yield* restrict(program, domain, lp.pool.tightCuts(), meter));
    domain.undo(mark);
    const work = Math.max(LEAST_WORK + 20 * program.rows.entryCount, meter.total / 30);
    const isFinished = part && (yield* this.searchPart(part, pseudoCosts, work));
    const hasImproved = incumbent.limit < limit;
    const step = 1 + 1 / Math.sqrt(2 + arm.calls++);
    if (isFinished && !hasImproved) arm.size = Math.min(MOST_FREE, arm.size * step);
    else if (!isFinished) arm.size /= step;
    arm.reward = 0.8 * arm.reward + Number(hasImproved);
    arm.work += meter.total - before;
    counts.neighbourhoods++;
  }
}
