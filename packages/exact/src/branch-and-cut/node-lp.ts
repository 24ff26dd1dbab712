import { type Meter, SLICE, type Task, withRoom } from '@pincer/core';
import { SafeBound, Simplex, type SimplexStatus, safeReach } from '@pincer/simplex';
import type { Domain } from './domain.js';
import type { PrimalBound } from './primal-bound.js';
import type { Program } from './program.js';
import { RowPool } from './row-pool.js';
import type { LazyRows } from './separator.js';

export const INTEGRALITY = 1e-6;
/** The simplex stops this far past the limit, so that the safe bound is likely to pass it too. */
const CUTOFF_MARGIN = 1e-3;
/** A solve is given up after this many pivots for each row and column. */
const PIVOT_ALLOWANCE = 30;
/** Fixing by reduced costs may narrow a wide column by a little at a time. */
const MOST_FIXING_ROUNDS = 50;

/** `closed` is proven: the node holds no better solution. `unsolved` has a bound, but no point. */
export type Verdict = 'closed' | 'solved' | 'unsolved';

/** Bounds the node that the domain describes. Only safe bounds close it or fix its columns. */
export class NodeLp {
  readonly simplex: Simplex;
  readonly pool: RowPool;
  readonly safe: SafeBound;
  /** After `solve`: a safe bound on costs·x, and the columns whose values are not whole. */
  bound = -Infinity;
  readonly fractional: number[] = [];
  private readonly rounded: Float64Array;
  private duals: Float64Array = new Float64Array(0);
  private charged = 0;

  constructor(
    private readonly program: Program,
    private readonly domain: Domain,
    private readonly incumbent: PrimalBound,
    private readonly lazyRows: LazyRows | undefined,
    private readonly meter: Meter,
  ) {
    this.simplex = new Simplex(program.costs, domain.lower, domain.upper);
    this.pool = new RowPool(program, this.simplex, meter);
    this.safe = new SafeBound(program.costs.length);
    this.rounded = new Float64Array(program.costs.length);
  }

  /** Propagates, solves, adds violated rows and fixes by reduced costs, until nothing changes. */
  *solve(lastWork = Infinity): Task<Verdict> {
    const { simplex, domain, incumbent, meter, pool } = this;
    let isSharp = false;
    let fixingRounds = 0;
    let margin = CUTOFF_MARGIN;
    this.bound = -Infinity;
    if (!domain.propagate()) return 'closed';
    for (;;) {
      if (domain.freeCount === 0) return this.closeLeaf();
      this.syncBounds();
      const size = 100 + domain.freeCount + pool.active.length;
      const lastPivot = simplex.pivots + PIVOT_ALLOWANCE * size;
      let status: SimplexStatus;
      do {
        status = simplex.solve(SLICE / 2, incumbent.limit + margin);
        if (this.charge()) yield meter.take();
      } while (status === 'paused' && simplex.pivots < lastPivot && meter.total < lastWork);
      if (this.isClosed(status)) return 'closed';
      if (meter.total >= lastWork) return 'unsolved';
      if (status === 'cutoff') {
        margin = Infinity;
        continue;
      }
      if (status === 'optimal') {
        if (pool.activateViolated() || this.lazyRows?.separate(simplex.values, pool)) continue;
        this.findFractional();
        if (this.fractional.length === 0) this.offerRounded();
        if (this.bound > incumbent.limit) return 'closed';
      }
      if (!isSharp && (status !== 'optimal' || this.seemsClosed())) {
        isSharp = true;
        simplex.sharpen();
        continue;
      }
      if (status !== 'optimal') return 'unsolved';
      this.fixByReducedCosts();
      if (!domain.propagate()) return 'closed';
      if (domain.freeCount === 0) continue;
      if (this.holdsPoint()) return 'solved';
      if (++fixingRounds > MOST_FIXING_ROUNDS) return 'unsolved';
    }
  }

  /** Passes the domain's changes on to the simplex. */
  syncBounds(): void {
    const { changed, changedCount, lower, upper } = this.domain;
    for (let i = 0; i < changedCount; i++) {
      this.simplex.setBounds(changed[i], lower[changed[i]], upper[changed[i]]);
    }
    this.domain.clearChanged();
  }

  /** Counts the simplex's work, and says whether it is time to yield. */
  charge(): boolean {
    const work = this.simplex.work + this.safe.work - this.charged;
    this.charged += work;
    return this.meter.add(work + 20);
  }

  /** Whether the duals or the ray that the simplex has now prove the node closed. */
  isClosed(status: SimplexStatus): boolean {
    const { simplex, safe } = this;
    const { lower, upper } = this.domain;
    const { rows } = simplex;
    this.duals = withRoom(this.duals, rows.count);
    if (status === 'infeasible') {
      simplex.readRay(this.duals);
      return safe.refutes(lower, upper, rows, this.duals, rows.count);
    }
    simplex.readDuals(this.duals);
    safe.compute(this.program.costs, lower, upper, rows, this.duals, rows.count);
    this.bound = Math.max(this.bound, safe.bound);
    return safe.bound > this.incumbent.limit;
  }

  private closeLeaf(): Verdict {
    this.incumbent.offer(this.domain.lower);
    return 'closed';
  }

  /** Whether only the perturbation or the tolerances keep the bound from passing the limit. */
  private seemsClosed(): boolean {
    const { costs } = this.program;
    const { values, objective, isPerturbed } = this.simplex;
    let cost = objective;
    if (isPerturbed) {
      cost = 0;
      for (let column = 0; column < costs.length; column++) cost += costs[column] * values[column];
      this.meter.add(costs.length >> 3);
    }
    return cost > this.incumbent.limit + CUTOFF_MARGIN;
  }

  private findFractional(): void {
    const { basics, values, rows } = this.simplex;
    const { lower, upper } = this.domain;
    this.fractional.length = 0;
    for (let row = 0; row < rows.count; row++) {
      const column = basics[row];
      if (column >= lower.length) continue;
      const value = values[column];
      if (value <= lower[column] || value >= upper[column]) continue;
      if (Math.abs(value - Math.round(value)) > INTEGRALITY) this.fractional.push(column);
    }
  }

  private offerRounded(): void {
    const { rounded, simplex } = this;
    const { lower, upper } = this.domain;
    for (let column = 0; column < rounded.length; column++) {
      const value = Math.round(simplex.values[column]);
      rounded[column] = Math.min(upper[column], Math.max(lower[column], value));
    }
    this.incumbent.offer(rounded);
  }

  private fixByReducedCosts(): void {
    const { domain } = this;
    const { lower, upper } = domain;
    const { bound, reducedCosts } = this.safe;
    const { limit } = this.incumbent;
    const room = limit - bound;
    if (room === Infinity) return;
    for (let column = 0; column < lower.length; column++) {
      const cost = reducedCosts[column];
      if (Math.abs(cost) * (upper[column] - lower[column]) <= room) continue;
      const reach = safeReach(bound, cost, limit);
      if (cost > 0) domain.tighten(column, true, lower[column] + reach);
      else domain.tighten(column, false, upper[column] - reach);
    }
    this.meter.add(lower.length >> 2);
  }

  /** Whether the LP's point has survived the latest changes of bounds. */
  private holdsPoint(): boolean {
    const { changed, changedCount, lower, upper } = this.domain;
    const { values } = this.simplex;
    for (let i = 0; i < changedCount; i++) {
      const column = changed[i];
      if (values[column] < lower[column] - INTEGRALITY) return false;
      if (values[column] > upper[column] + INTEGRALITY) return false;
    }
    return true;
  }
}
