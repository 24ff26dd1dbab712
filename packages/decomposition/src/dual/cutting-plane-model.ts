import type { CuttingPlane } from '@pincer/core';

export interface WeightedPlane {
  intercept: number;
  readonly slope: Float64Array;
  /** Its multiplier in the master problem. A term's weights sum to 1. */
  weight: number;
  /** For how many master problems in a row its weight has been 0. */
  idle: number;
}

/** One term's cutting-plane model: the least of the planes in its bundle. */
export class CuttingPlaneModel {
  planes: WeightedPlane[] = [];

  constructor(
    readonly coordinates: Int32Array,
    private readonly capacity: number,
  ) {}

  heightOf({ intercept, slope }: WeightedPlane, point: Float64Array): number {
    const { coordinates } = this;
    let rise = 0;
    for (let i = 0; i < slope.length; i++) rise += slope[i] * point[coordinates[i]];
    return intercept + rise;
  }

  lowestAt(point: Float64Array): WeightedPlane {
    let lowest = this.planes[0];
    let least = Infinity;
    for (const plane of this.planes) {
      const height = this.heightOf(plane, point);
      if (height >= least) continue;
      lowest = plane;
      least = height;
    }
    return lowest;
  }

  valueAt(point: Float64Array): number {
    return this.heightOf(this.lowestAt(point), point);
  }

  add({ intercept, slope }: CuttingPlane): void {
    const parallel = this.planes.find((plane) => plane.slope.every((x, i) => x === slope[i]));
    if (!parallel) {
      this.planes.push({ intercept, slope, weight: this.planes.length === 0 ? 1 : 0, idle: 0 });
      return;
    }
    parallel.intercept = Math.min(parallel.intercept, intercept);
    parallel.idle = 0;
  }

  /**
   * Bundle compression: selection drops the longest idle planes, aggregation merges the lightest.
   * A weighted mean of cuts is a cut, and keeps the master's solution: all that convergence needs.
   */
  compress(): void {
    const { planes } = this;
    for (const plane of planes) plane.idle = plane.weight > 0 ? 0 : plane.idle + 1;
    if (planes.length <= this.capacity) return;
    planes.sort((a, b) => a.idle - b.idle || b.weight - a.weight);
    const spare = planes.splice(this.capacity).filter((plane) => plane.weight > 0);
    const aggregate = planes[planes.length - 1];
    for (const { intercept, slope, weight } of spare) {
      aggregate.weight += weight;
      const share = weight / aggregate.weight;
      aggregate.intercept += share * (intercept - aggregate.intercept);
      for (let i = 0; i < slope.length; i++)
        aggregate.slope[i] += share * (slope[i] - aggregate.slope[i]);
    }
  }
}
