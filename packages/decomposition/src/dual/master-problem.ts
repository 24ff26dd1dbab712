import { type CheckedOracle, Meter, type Task } from '@pincer/core';
import type { CuttingPlaneModel, WeightedPlane } from './cutting-plane-model.js';

/** The problem is solved until its duality gap is this part of the predicted gain. */
const RELATIVE_GAP = 0.1;
const MOST_SWEEPS = 2000;

export interface Trial {
  /** The trial point, or candidate, where the oracle is called next. */
  readonly point: Float64Array;
  /**
   * δ: the rise of the aggregate linearisation, the weighted mean of the planes, from the centre's
   * value. Whatever the weights, it lies above the function, so a small δ certifies the centre.
   */
  readonly predictedGain: number;
  /** False when the sweeps ran out. */
  readonly isSolved: boolean;
}

/**
 * The master problem, a quadratic program: maximise model(x) − ‖x − centre‖²/(2t) over the box.
 * Its dual seeks weights on each term's simplex. Their aggregate subgradient z gives the point
 * x = clamp(centre + t·z). Pairs of planes exchange weight by exact line search, warm-started.
 */
export class MasterProblem {
  private readonly point: Float64Array;
  private readonly unclamped: Float64Array;
  private stepSize = 1;

  constructor(
    private readonly models: readonly CuttingPlaneModel[],
    private readonly oracle: CheckedOracle,
  ) {
    this.point = new Float64Array(oracle.lower.length);
    this.unclamped = new Float64Array(oracle.lower.length);
  }

  *solve(centre: Float64Array, centreValue: number, stepSize: number): Task<Trial> {
    const { models, point } = this;
    const meter = new Meter();
    this.stepSize = stepSize;
    this.reset(centre);
    let predictedGain = 0;
    let isSolved = false;
    for (let sweep = 0; sweep < MOST_SWEEPS && !isSolved; sweep++) {
      for (const model of models) if (meter.add(this.improve(model))) yield meter.take();
      if (sweep % 4 !== 3) continue;
      let aggregate = 0;
      let least = 0;
      for (const model of models) {
        least += model.valueAt(point);
        for (const plane of model.planes) {
          if (plane.weight > 0) aggregate += plane.weight * model.heightOf(plane, point);
        }
      }
      predictedGain = aggregate - centreValue;
      isSolved = aggregate - least <= RELATIVE_GAP * Math.max(predictedGain, this.oracle.tolerance);
    }
    yield meter.take();
    return { point: point.slice(), predictedGain, isSolved };
  }

  private reset(centre: Float64Array): void {
    const { point, unclamped, stepSize } = this;
    unclamped.set(centre);
    for (const { planes, coordinates } of this.models) {
      for (const { slope, weight } of planes) {
        if (weight === 0) continue;
        for (let i = 0; i < slope.length; i++)
          unclamped[coordinates[i]] += stepSize * weight * slope[i];
      }
    }
    for (let i = 0; i < point.length; i++) point[i] = this.oracle.clamp(unclamped[i], i);
  }

  /** Trades weight between the term's lowest plane and each other in use. Returns the work. */
  private improve(model: CuttingPlaneModel): number {
    const { planes, coordinates } = model;
    const lowest = model.lowestAt(this.point);
    let passes = planes.length;
    for (const plane of planes) {
      if (plane.weight === 0 || plane === lowest) continue;
      this.exchangeWeight(plane, lowest, coordinates);
      passes += 4;
    }
    return (passes * (coordinates.length + 8)) >> 2;
  }

  private exchangeWeight(from: WeightedPlane, to: WeightedPlane, coordinates: Int32Array): void {
    const { point, unclamped, stepSize } = this;
    const { lower, upper } = this.oracle;
    let excess = from.intercept - to.intercept;
    let curvature = 0;
    for (let i = 0; i < coordinates.length; i++) {
      const difference = from.slope[i] - to.slope[i];
      excess += difference * point[coordinates[i]];
      curvature += difference * difference;
    }
    if (excess === 0) return;
    // Clamping only lessens the curvature, so this amount never overshoots.
    const amount = Math.max(-to.weight, Math.min(from.weight, excess / (stepSize * curvature)));
    from.weight -= amount;
    to.weight += amount;
    for (let i = 0; i < coordinates.length; i++) {
      const at = coordinates[i];
      const x = unclamped[at] + stepSize * amount * (to.slope[i] - from.slope[i]);
      unclamped[at] = x;
      point[at] = Math.max(lower[at], Math.min(upper[at], x));
    }
  }
}
