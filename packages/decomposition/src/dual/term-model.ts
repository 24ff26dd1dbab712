import { dotAt, type Plane } from './session.js';

export interface WeightedPlane {
  intercept: number;
  readonly slope: Float64Array;
  /** Its multiplier in the quadratic program. A term's weights sum to 1. */
  weight: number;
  /** For how many programs in a row its weight has been 0. */
  idle: number;
}

/** One term's share of the bundle: the least of a bounded number of planes. */
export class TermModel {
  planes: WeightedPlane[] = [];

  constructor(
    readonly coordinates: Int32Array,
    private readonly capacity: number,
  ) {}

  heightOf({ intercept, slope }: WeightedPlane, point: Float64Array): number {
    return intercept + dotAt(slope, this.coordinates, point);
  }

  valueAt(point: Float64Array): number {
    let value = Infinity;
    for (const plane of this.planes) value = Math.min(value, this.heightOf(plane, point));
    return value;
  }

  add({ intercept, slope }: Plane): void {
    const parallel = this.planes.find((plane) => plane.slope.every((x, i) => x === slope[i]));
    if (!parallel) {
      this.planes.push({ intercept, slope, weight: this.planes.length === 0 ? 1 : 0, idle: 0 });
      return;
    }
    parallel.intercept = Math.min(parallel.intercept, intercept);
    parallel.idle = 0;
  }

  /**
   * Drops the planes that have been idle longest, and then merges the lightest. A weighted mean of
   * cuts is a cut, and it keeps the last program's solution, which is all that convergence needs.
   */
  compress(): void {
    const { planes } = this;
    for (const plane of planes) plane.idle = plane.weight > 0 ? 0 : plane.idle + 1;
    if (planes.length <= this.capacity) return;
    planes.sort((a, b) => a.idle - b.idle || b.weight - a.weight);
    const spare = planes.splice(this.capacity).filter((plane) => plane.weight > 0);
    const merged = planes[planes.length - 1];
    for (const { intercept, slope, weight } of spare) {
      merged.weight += weight;
      const share = weight / merged.weight;
      merged.intercept += share * (intercept - merged.intercept);
      for (let i = 0; i < slope.length; i++)
        merged.slope[i] += share * (slope[i] - merged.slope[i]);
    }
  }
}
