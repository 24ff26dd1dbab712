import type { Task } from '@pincer/core';
import { Meter } from '../meter.js';
import type { Session } from './session.js';
import type { TermModel, WeightedPlane } from './term-model.js';

/** The program is solved until its duality gap is this part of the gain that it predicts. */
const RELATIVE_GAP = 0.1;
const MOST_SWEEPS = 2000;

export interface Proposal {
  readonly point: Float64Array;
  /**
   * The rise of the weighted mean of the planes, from the centre's value to the point. Whatever the
   * weights, that mean lies above the function, so a small gain certifies the centre.
   */
  readonly gain: number;
  /** False when the sweeps ran out. */
  readonly isSolved: boolean;
}

/**
 * Maximises model(x) − ‖x − centre‖²/(2·step) over the box, through its dual: find weights on each
 * term's simplex whose mean slope z gives x = clamp(centre + step·z). Weight passes between pairs
 * of planes by exact line search, starting from the weights of the last program.
 */
export class ProximalProgram {
  private readonly point: Float64Array;
  private readonly unclamped: Float64Array;
  private step = 1;

  constructor(
    private readonly models: readonly TermModel[],
    private readonly session: Session,
  ) {
    this.point = new Float64Array(session.lower.length);
    this.unclamped = new Float64Array(session.lower.length);
  }

  *solve(centre: Float64Array, centreValue: number, step: number): Task<Proposal> {
    const { models, point } = this;
    const meter = new Meter();
    this.step = step;
    this.reset(centre);
    let gain = 0;
    let isSolved = false;
    for (let sweep = 0; sweep < MOST_SWEEPS && !isSolved; sweep++) {
      for (const model of models) if (meter.add(this.improve(model))) yield meter.take();
      if (sweep % 4 !== 3) continue;
      let mean = 0;
      let least = 0;
      for (const model of models) {
        least += model.valueAt(point);
        for (const plane of model.planes) {
          if (plane.weight > 0) mean += plane.weight * model.heightOf(plane, point);
        }
      }
      gain = mean - centreValue;
      isSolved = mean - least <= RELATIVE_GAP * Math.max(gain, this.session.tolerance);
    }
    yield meter.take();
    return { point: point.slice(), gain, isSolved };
  }

  private reset(centre: Float64Array): void {
    const { point, unclamped, step } = this;
    unclamped.set(centre);
    for (const { planes, coordinates } of this.models) {
      for (const { slope, weight } of planes) {
        if (weight === 0) continue;
        for (let i = 0; i < slope.length; i++)
          unclamped[coordinates[i]] += step * weight * slope[i];
      }
    }
    for (let i = 0; i < point.length; i++) point[i] = this.session.clamp(unclamped[i], i);
  }

  /** Trades weight between the term's lowest plane and each other in use. Returns the work. */
  private improve(model: TermModel): number {
    const { planes, coordinates } = model;
    let lowest = planes[0];
    let least = Infinity;
    for (const plane of planes) {
      const height = model.heightOf(plane, this.point);
      if (height >= least) continue;
      lowest = plane;
      least = height;
    }
    let passes = planes.length;
    for (const plane of planes) {
      if (plane.weight === 0 || plane === lowest) continue;
      this.trade(plane, lowest, coordinates);
      passes += 4;
    }
    return (passes * (coordinates.length + 8)) >> 2;
  }

  private trade(from: WeightedPlane, to: WeightedPlane, coordinates: Int32Array): void {
    const { point, unclamped, step } = this;
    const { lower, upper } = this.session;
    let excess = from.intercept - to.intercept;
    let curvature = 0;
    for (let i = 0; i < coordinates.length; i++) {
      const difference = from.slope[i] - to.slope[i];
      excess += difference * point[coordinates[i]];
      curvature += difference * difference;
    }
    if (excess === 0) return;
    // Clamping only lessens the curvature, so this amount never overshoots.
    const amount = Math.max(-to.weight, Math.min(from.weight, excess / (step * curvature)));
    from.weight -= amount;
    to.weight += amount;
    for (let i = 0; i < coordinates.length; i++) {
      const at = coordinates[i];
      const x = unclamped[at] + step * amount * (to.slope[i] - from.slope[i]);
      unclamped[at] = x;
      point[at] = Math.max(lower[at], Math.min(upper[at], x));
    }
  }
}
