import type { Assignment, Context } from '@pincer/core';

/** The part of a context that a SAT-based search needs, so that a neighbourhood can stand in. */
export type Setting = Pick<Context, 'formula' | 'random' | 'best' | 'offer' | 'prove'>;

export interface Candidate {
  readonly assignment: Assignment;
  readonly cost: bigint;
}

/** The best solution known. The board checks offers lazily, so it may trail a search's own. */
export class Incumbent {
  /** How many better solutions this search has found itself. */
  improvements = 0;
  private own: Candidate | undefined;

  constructor(private readonly context: Setting) {}

  get best(): Candidate | undefined {
    const { own } = this;
    const shared = this.context.best;
    return own && (!shared || own.cost <= shared.cost) ? own : shared;
  }

  /** Offers a solution if it is the best. One that ties is kept, so that a search can drift. */
  consider(assignment: Assignment, cost: bigint): void {
    const { best } = this;
    if (best && best.cost < cost) return;
    this.own = { assignment: assignment.slice(), cost };
    if (cost === best?.cost) return;
    this.improvements++;
    this.context.offer(assignment, Number(cost));
  }
}
