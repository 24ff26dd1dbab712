import { Meter, type Task } from '@pincer/core';
import type { Decomposition } from './decomposition.js';
import type { Pool } from './pool.js';

const SWEEPS = 3;

/** One part's known solutions, with their costs at prices that change one at a time. */
class PricedPool {
  private readonly assignments: Uint8Array[];
  private readonly costs: Float64Array;

  constructor(
    pool: Pool,
    private readonly copies: Int32Array,
    readonly prices: Float64Array,
  ) {
    const { solutions } = pool;
    this.assignments = solutions.map(({ assignment }) => assignment);
    this.costs = Float64Array.from(solutions, (known) => pool.pricedCost(known, prices));
  }

  get size(): number {
    return this.costs.length;
  }

  setPrice(copy: number, price: number): void {
    const { assignments, costs } = this;
    const own = this.copies[copy];
    const change = price - this.prices[copy];
    for (let i = 0; i < costs.length; i++) costs[i] += change * assignments[i][own];
    this.prices[copy] = price;
  }

  /** How much the least cost would rise with this copy's price. */
  gainOf(copy: number, rise: number): number {
    const { assignments, costs } = this;
    const own = this.copies[copy];
    let before = Infinity;
    let after = Infinity;
    for (let i = 0; i < costs.length; i++) {
      before = Math.min(before, costs[i]);
      after = Math.min(after, costs[i] + rise * assignments[i][own]);
    }
    return after - before;
  }
}

/**
 * Rounds prices to multiples of 1 ÷ `steps`, and loses as little of L as it can see how to. For one
 * variable at a time, it rounds every copy down, and restores the sum of 0 by raising the copies
 * whose parts gain most by it. Every pool must hold a solution.
 */
export function* roundPrices(
  { parts, shared }: Decomposition,
  pools: readonly Pool[],
  prices: readonly Float64Array[],
  steps: number,
): Task<Float64Array[]> {
  const meter = new Meter();
  const priced = pools.map((pool, i) => new PricedPool(pool, parts[i].copies, prices[i].slice()));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const { copies } of shared) {
      let shortfall = 0;
      const choices = copies.map(({ part, copy }) => {
        const exact = steps * prices[part][copy];
        const floor = Math.floor(exact);
        shortfall -= floor;
        priced[part].setPrice(copy, floor / steps);
        meter.add(20 + 2 * priced[part].size);
        const gain = priced[part].gainOf(copy, 1 / steps);
        return { part, copy, floor, gain, remainder: exact - floor };
      });
      choices.sort((a, b) => b.gain - a.gain || b.remainder - a.remainder);
      for (const { part, copy, floor } of choices.slice(0, Math.max(0, shortfall))) {
        priced[part].setPrice(copy, (floor + 1) / steps);
      }
      if (meter.add(0)) yield meter.take();
    }
  }
  yield meter.take();
  return priced.map((pool) => pool.prices);
}
