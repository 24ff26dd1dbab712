import { safeReach } from '@pincer/simplex';
import type { Box } from './restrict.js';
import type { Workspace } from './workspace.js';

/** The root's safe bound and reduced costs, which fix more columns with each better solution. */
export class RootFixing {
  readonly bound: number;
  readonly reducedCosts: Float64Array;
  /** The side of each column that its reduced cost favours. */
  readonly sides: Float64Array;

  /** The root's LP has just been solved. */
  constructor(private readonly workspace: Workspace) {
    const { lower, upper }: Box = workspace.domain;
    const { safe } = workspace.lp;
    workspace.lp.isClosed('optimal');
    this.bound = safe.bound;
    this.reducedCosts = safe.reducedCosts.slice();
    this.sides = this.reducedCosts.map((cost, column) => (cost > 0 ? lower : upper)[column]);
  }

  /** Tightens the domain, which is at the root. Returns false if no better solution is left. */
  apply(): boolean {
    const { bound, reducedCosts, sides } = this;
    const { domain, incumbent, meter } = this.workspace;
    const { limit } = incumbent;
    if (bound > limit) return false;
    for (let column = 0; column < sides.length; column++) {
      const cost = reducedCosts[column];
      if (cost === 0) continue;
      const reach = safeReach(bound, cost, limit);
      domain.tighten(column, cost > 0, sides[column] + Math.sign(cost) * reach);
    }
    meter.add(sides.length);
    return domain.propagate();
  }
}
