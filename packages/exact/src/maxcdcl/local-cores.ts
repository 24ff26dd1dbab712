import { type Meter, negate, variableOf } from '@pincer/core';
import { IntStack, type Lookahead, type Trail } from '@pincer/sat';

/**
 * A lower bound under the trail: sets of open soft literals that unit propagation shows cannot all
 * hold. Each takes its least residual weight from its members, so no weight is counted twice.
 */
export class LocalCores {
  /** By literal: what the cores of the last call have left of its weight. */
  readonly residuals: Float64Array;
  /** The false literals of the trail that the cores rest on, with repeats. */
  readonly causes = new IntStack();
  /** The soft literals. Those that were in cores lately come first, as they likely will be again. */
  private order: Int32Array;
  private spare: Int32Array;
  /** For each assumption, its place in `order`. */
  private readonly places: Int32Array;
  private readonly core = new IntStack();

  constructor(
    private readonly trail: Trail,
    private readonly lookahead: Lookahead,
    private readonly weights: Float64Array,
    softs: Int32Array,
    private readonly meter: Meter,
  ) {
    this.residuals = new Float64Array(weights.length);
    this.order = softs.slice();
    this.spare = softs.slice();
    this.places = new Int32Array(softs.length);
  }

  /** The total weight of the cores. It stops once that reaches `enough`. */
  find(enough: number): number {
    const { order, residuals, weights, lookahead, places, trail } = this;
    for (let i = 0; i < order.length; i++) {
      residuals[order[i]] = trail.values[order[i]] === 0 ? weights[order[i]] : 0;
    }
    this.causes.size = 0;
    let total = 0;
    for (let place = 0; place < order.length && total < enough; ) {
      const literal = order[place++];
      if (residuals[literal] === 0 || trail.values[literal] !== 0) continue;
      places[lookahead.depth] = place - 1;
      if (!this.assumeToCore(literal)) continue;
      total += this.spendCore();
      place = places[lookahead.depth];
    }
    lookahead.retract(0);
    this.reorder();
    this.meter.add(4 * order.length);
    return total;
  }

  /** Assumes a soft literal. If that falsifies a clause or a soft literal, it fills `core`. */
  private assumeToCore(literal: number): boolean {
    const { trail, lookahead, residuals, core, causes } = this;
    const start = trail.trailSize;
    const isConsistent = lookahead.assume(literal);
    core.size = 0;
    for (let i = start; i < trail.trailSize; i++) {
      const falsified = negate(trail.trail[i]);
      if (residuals[falsified] === 0) continue;
      core.push(falsified);
      lookahead.analyze(falsified, core, causes);
      return true;
    }
    if (!isConsistent) lookahead.analyze(undefined, core, causes);
    return !isConsistent;
  }

  /** Takes the core's weight, and retracts the last assumption and any that have none left. */
  private spendCore(): number {
    const { residuals, lookahead, trail } = this;
    const { items, size } = this.core;
    let weight = Infinity;
    for (let i = 0; i < size; i++) weight = Math.min(weight, residuals[items[i]]);
    let level = trail.level;
    for (let i = 0; i < size; i++) {
      residuals[items[i]] -= weight;
      if (residuals[items[i]] === 0) level = Math.min(level, trail.levels[variableOf(items[i])]);
    }
    lookahead.retract(lookahead.depth - (trail.level - level) - 1);
    return weight;
  }

  private reorder(): void {
    const { order, spare, residuals, weights } = this;
    const { values } = this.trail;
    let next = 0;
    let unused = 0;
    for (let i = 0; i < order.length; i++) {
      const literal = order[i];
      if (values[literal] !== 0 || residuals[literal] < weights[literal]) spare[next++] = literal;
      else order[unused++] = literal;
    }
    for (let i = 0; i < unused; i++) spare[next++] = order[i];
    this.order = spare;
    this.spare = order;
  }
}
