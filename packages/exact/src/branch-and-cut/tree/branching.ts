import type { Task } from '@pincer/core';
import type { Workspace } from '../workspace.js';
import type { PseudoCosts } from './pseudo-costs.js';

/** Strong branching ends after this many columns in a row that do not beat the best. */
const LOOKAHEAD = 6;
const RELIABLE = 4;
const PROBE_PIVOTS = 25;
/** Strong branching may take this part of the tree's work, and this many columns besides. */
const PROBING_SHARE = 0.4;
const FREE_PROBES = 30;
const CLOSED = Infinity;

/** One child has column ≤ split, and the other column ≥ split + 1. */
export interface Branch {
  readonly column: number;
  readonly split: number;
  /** The column's value in the LP, or NaN if the branch does not cut the LP's point off. */
  readonly value: number;
}

/** Achterberg, Koch and Martin's reliability branching: strong branching seeds the pseudo-costs. */
export class Branching {
  private readonly startWork: number;
  private probingWork = 0;
  private probes = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly pseudoCosts: PseudoCosts,
  ) {
    this.startWork = workspace.meter.total;
  }

  /** Halves the widest column, which is how a node goes on when its LP gives no guidance. */
  bisect(): Branch {
    const { lower, upper } = this.workspace.domain;
    let column = 0;
    for (let other = 1; other < lower.length; other++) {
      if (upper[other] - lower[other] > upper[column] - lower[column]) column = other;
    }
    this.workspace.meter.add(lower.length >> 2);
    const split = lower[column] + Math.floor((upper[column] - lower[column]) / 2);
    return { column, split, value: Number.NaN };
  }

  /** Returns nothing if it has tightened the domain instead, so that the node needs a new solve. */
  *choose(): Task<Branch | undefined> {
    const { pseudoCosts } = this;
    const { lp, meter } = this.workspace;
    const { values } = lp.simplex;
    const mayProbe =
      this.probes < FREE_PROBES ||
      this.probingWork < PROBING_SHARE * (meter.total - this.startWork);
    const doubtful: { column: number; score: number }[] = [];
    let chosen = lp.fractional[0];
    let best = -1;
    for (const column of lp.fractional) {
      const fraction = values[column] - Math.floor(values[column]);
      const down = fraction * pseudoCosts.estimate(column, false);
      const score = this.score(down, (1 - fraction) * pseudoCosts.estimate(column, true));
      if (mayProbe && pseudoCosts.observations(column) < RELIABLE) doubtful.push({ column, score });
      else if (score > best) {
        best = score;
        chosen = column;
      }
    }
    meter.add(3 * lp.fractional.length);
    if (doubtful.length > 0 && lp.fractional.length > 1) {
      const before = meter.total;
      doubtful.sort((left, right) => right.score - left.score);
      chosen = yield* this.probeAll(doubtful, chosen, best);
      this.probingWork += meter.total - before;
      if (chosen < 0) return undefined;
    }
    return { column: chosen, split: Math.floor(values[chosen]), value: values[chosen] };
  }

  private score(down: number, up: number): number {
    const least = 1e-4 * this.pseudoCosts.mean;
    return Math.max(down, least) * Math.max(up, least);
  }

  /** The best column, or −1 if a child proved closed. */
  private *probeAll(doubtful: { column: number }[], chosen: number, best: number): Task<number> {
    const { lp, meter, domain } = this.workspace;
    lp.syncBounds();
    lp.simplex.save();
    let misses = 0;
    for (const { column } of doubtful) {
      const split = Math.floor(lp.simplex.values[column]);
      this.probes++;
      const up = this.probe(column, true);
      const down = up === CLOSED ? 0 : this.probe(column, false);
      if (lp.charge()) yield meter.take();
      if (up === CLOSED || down === CLOSED) {
        domain.tighten(column, up === CLOSED, up === CLOSED ? split : split + 1);
        return -1;
      }
      const score = this.score(down, up);
      if (score > best) {
        best = score;
        chosen = column;
        misses = 0;
      } else if (++misses >= LOOKAHEAD) break;
    }
    return chosen;
  }

  /** The rise of the objective within a few pivots, or `CLOSED` if that is proven. */
  private probe(column: number, isUp: boolean): number {
    const { lp, domain, incumbent } = this.workspace;
    const { simplex } = lp;
    const { mark } = domain;
    const { objective } = simplex;
    const value = simplex.values[column];
    const target = Math.floor(value) + Number(isUp);
    let gain = CLOSED;
    domain.tighten(column, !isUp, target);
    if (domain.propagate()) {
      lp.syncBounds();
      const status = simplex.probe(PROBE_PIVOTS, incumbent.limit + 1e-3);
      const rise = Math.min(simplex.objective, incumbent.limit + 1) - objective;
      if (status !== 'infeasible')
        this.pseudoCosts.record(column, isUp, rise / Math.abs(target - value));
      const mayClose = status === 'infeasible' || status === 'cutoff';
      if (!(mayClose && lp.isClosed(status))) gain = Number.isFinite(rise) ? rise : 0;
    }
    domain.undo(mark);
    lp.syncBounds();
    simplex.restore();
    return gain;
  }
}
