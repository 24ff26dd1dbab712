import type { Meter, Task } from '@pincer/core';
import { type CutGraph, weightsOf } from '../cut-graph.js';
import { inSlices } from '../in-slices.js';
import { CycleList } from './cycle-list.js';

/** An edge's step is this, divided by its weight, so that light and heavy edges move alike. */
const STEP = 2;
/** For its step, every edge is heavier by this part of the mean weight. */
const LEAST_WEIGHT = 0.03;
const SWEEPS_PER_CENTRE = 2;

/** Clamps to ±½ with no branch, which would be mispredicted half the time. */
function clamp(level: number): number {
  return (Math.abs(level + 0.5) - Math.abs(level - 0.5)) / 2;
}

/**
 * The linear program of a cut under some odd-cycle inequalities (Barahona and Mahjoub, "On the cut
 * polytope"), by the proximal point method. With a penalty on moving from the last values, each
 * edge's best value is the last one less a step times its reduced cost, clamped. That makes the
 * dual smooth, so coordinate ascent on the prices, as in Hildreth's method, does not get stuck.
 */
export class CycleLp {
  cycles = new CycleList();
  /** How far each edge is cut, from −½ to ½. */
  readonly values: Float64Array;
  /** As of the last `certify`. */
  readonly reducedCosts: Float64Array;
  /** The best values for the present prices, before they are clamped. */
  private readonly levels: Float64Array;
  private readonly steps: Float64Array;

  constructor(
    private readonly graph: CutGraph,
    private readonly meter: Meter,
  ) {
    const { weights } = graph;
    this.values = new Float64Array(weights.length);
    this.reducedCosts = weights.slice();
    this.levels = new Float64Array(weights.length);
    this.steps = new Float64Array(weights.length);
  }

  /** Gives each edge the value that its weight alone asks for. */
  *prepare(): Task {
    const { values, steps, meter } = this;
    const { weights } = this.graph;
    const least = LEAST_WEIGHT * (yield* weightsOf(this.graph, meter)).mean;
    yield* inSlices(meter, weights.length, 1, (from, to) => {
      for (let e = from; e < to; e++) {
        values[e] = -Math.sign(weights[e]) / 2;
        steps[e] = STEP / (Math.abs(weights[e]) + least);
      }
    });
  }

  *dropIdle(): Task {
    const { starts, literals, prices } = this.cycles;
    const kept = new CycleList();
    yield* this.overCycles(1.5, (from, to) => {
      for (let c = from; c < to; c++) {
        if (prices[c] > 0) kept.add(literals, starts[c], starts[c + 1], prices[c]);
      }
    });
    this.cycles = kept;
  }

  *improve(sweeps: number): Task {
    const { values, levels, steps, reducedCosts, meter } = this;
    const { starts, literals, count } = this.cycles;
    const rates = new Float64Array(count);
    yield* this.overCycles(0.5, (from, to) => {
      for (let c = from; c < to; c++) {
        let sum = 0;
        for (let at = starts[c]; at < starts[c + 1]; at++) sum += steps[literals[at] >> 1];
        rates[c] = 1 / sum;
      }
    });
    yield* inSlices(meter, values.length, 0.5, (from, to) => {
      for (let e = from; e < to; e++) levels[e] = values[e] - steps[e] * reducedCosts[e];
    });
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      yield* this.overCycles(0.8, (from, to) => this.ascend(rates, from, to));
      if (sweep % SWEEPS_PER_CENTRE > 0) continue;
      yield* inSlices(meter, values.length, 0.5, (from, to) => this.recentre(from, to));
    }
  }

  /**
   * Returns a bound, however the prices were found. A cut meets every inequality, so it costs at
   * least itself less Σ price·(true literals − 1). That is a constant plus the reduced costs of the
   * edges that it cuts. So a cut costs at least this bound, plus the size of any reduced cost that
   * it goes against: the rounding error that is taken off covers both.
   */
  *certify(): Task<number> {
    const { reducedCosts, meter, graph } = this;
    const { starts, literals, prices, literalCount } = this.cycles;
    let bound = graph.constant;
    let magnitude = Math.abs(bound);
    reducedCosts.set(graph.weights);
    yield* this.overCycles(1, (from, to) => {
      let gain = 0;
      let mass = 0;
      for (let c = from; c < to; c++) {
        const price = prices[c];
        let negated = 0;
        for (let at = starts[c]; at < starts[c + 1]; at++) {
          negated += literals[at] & 1;
          reducedCosts[literals[at] >> 1] -= price * (1 - 2 * (literals[at] & 1));
        }
        gain += price * (1 - negated);
        mass += price * (starts[c + 1] - starts[c]);
      }
      bound += gain;
      magnitude += 2 * mass;
    });
    yield* inSlices(meter, reducedCosts.length, 1, (from, to) => {
      let gain = 0;
      let mass = 0;
      for (let e = from; e < to; e++) {
        gain += Math.min(0, reducedCosts[e]);
        mass += Math.abs(graph.weights[e]);
      }
      bound += gain;
      magnitude += mass;
    });
    return bound - 2 * Number.EPSILON * (literalCount + reducedCosts.length + 4) * magnitude;
  }

  overCycles(perLiteral: number, visit: (from: number, to: number) => void): Task {
    const { count, literalCount } = this.cycles;
    return inSlices(this.meter, count, perLiteral * (3 + literalCount / count), visit);
  }

  /** Moves each price by its inequality's shortfall. Signs are by arithmetic, as in `clamp`. */
  private ascend(rates: Float64Array, from: number, to: number): void {
    const { levels, steps } = this;
    const { starts, literals, prices } = this.cycles;
    for (let c = from; c < to; c++) {
      const first = starts[c];
      const end = starts[c + 1];
      let shortfall = 1 - (end - first) / 2;
      for (let at = first; at < end; at++) {
        shortfall -= (1 - 2 * (literals[at] & 1)) * clamp(levels[literals[at] >> 1]);
      }
      const wanted = prices[c] + rates[c] * shortfall;
      const price = (wanted + Math.abs(wanted)) / 2;
      const rise = price - prices[c];
      if (rise === 0) continue;
      prices[c] = price;
      for (let at = first; at < end; at++) {
        const edge = literals[at] >> 1;
        levels[edge] += (1 - 2 * (literals[at] & 1)) * rise * steps[edge];
      }
    }
  }

  private recentre(from: number, to: number): void {
    const { levels, values } = this;
    for (let e = from; e < to; e++) {
      const value = clamp(levels[e]);
      levels[e] += value - values[e];
      values[e] = value;
    }
  }
}
