import type { ConcaveOracle, Cut, DualContext, DualResult } from './contracts/decomposition.js';
import { PincerError } from './errors.js';
import type { Task } from './tasks/task.js';

/** A cutting plane, or linearisation: the term is at most intercept + slope·x everywhere. */
export interface CuttingPlane {
  readonly term: number;
  readonly intercept: number;
  /** One number for each of the term's coordinates. */
  readonly slope: Float64Array;
}

/** What one call tells of the whole function. */
export interface OracleAnswer {
  /** The sum of the heights of each term's lowest cut. */
  readonly value: number;
  /** The subgradient of a concave function: the sum of the slopes of each term's lowest plane. */
  readonly supergradient: Float64Array;
  /** Every cut of the call, for a solver that keeps a model. */
  readonly planes: readonly CuttingPlane[];
}

/** slope·point, for a slope on some of the point's coordinates. */
function dotAt(slope: Float64Array, coordinates: Int32Array, point: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < slope.length; i++) sum += slope[i] * point[coordinates[i]];
  return sum;
}

function refuse(fault: string): never {
  throw new PincerError('usage', `The oracle ${fault}.`);
}

function vectorOf(source: ConcaveOracle, name: 'start' | 'lower' | 'upper', fill: number) {
  const given = source[name];
  if (!given) return new Float64Array(source.dimension).fill(fill);
  if (given.length === source.dimension) return Float64Array.from(given);
  return refuse(`has ${source.dimension} coordinates, but its ${name} has ${given.length}`);
}

/**
 * What every dual solver needs around its oracle. It fills in the defaults, checks and merges the
 * cuts of each call, keeps to the limits, and remembers the best point.
 */
export class CheckedOracle {
  readonly terms: readonly Int32Array[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Before the first call, the oracle's start, moved into the box. */
  bestPoint: Float64Array;
  bestValue = -Infinity;
  calls = 0;
  /** Each term's lowest cut at the best point. A later cut of an inexact oracle may be lower. */
  private bestHeights: Float64Array;

  /** `calls` is the most to make. `tolerance` is a part of 1 + |value|. */
  constructor(
    private readonly context: DualContext,
    private readonly source: ConcaveOracle,
    private readonly settings: { readonly calls?: number; readonly tolerance?: number } = {},
  ) {
    const { dimension } = source;
    if (!Number.isInteger(dimension) || dimension < 0) refuse(`has a dimension of ${dimension}`);
    this.lower = vectorOf(source, 'lower', -Infinity);
    this.upper = vectorOf(source, 'upper', Infinity);
    this.bestPoint = vectorOf(source, 'start', 0).map((x, i) => this.clamp(x, i));
    const empty = this.bestPoint.findIndex((x, i) => !Number.isFinite(x) || x < this.lower[i]);
    if (empty >= 0) refuse(`has no finite start within its box at coordinate ${empty}`);
    const terms = source.terms ?? [new Int32Array(dimension).map((_, i) => i)];
    this.terms = terms.map((coordinates, term) => {
      const list = Array.from(coordinates);
      const fits = list.every((i) => Number.isInteger(i) && i >= 0 && i < dimension);
      if (fits && new Set(list).size === list.length) return Int32Array.from(list);
      return refuse(`needs distinct coordinates from 0 to ${dimension - 1} in term ${term}`);
    });
    this.bestHeights = new Float64Array(terms.length).fill(-Infinity);
  }

  get ceiling(): number {
    return this.source.ceiling ?? Infinity;
  }

  /** A gain that is too small for this solver or for the oracle. */
  get tolerance(): number {
    const own = (this.settings.tolerance ?? 0) * (1 + Math.abs(this.bestValue));
    return Math.max(own, this.source.tolerance ?? 0);
  }

  get isAtCeiling(): boolean {
    return this.bestValue >= this.ceiling;
  }

  /** The nearest value in the box. */
  clamp(x: number, coordinate: number): number {
    return Math.min(this.upper[coordinate], Math.max(this.lower[coordinate], x));
  }

  /** Calls the oracle at a point in the box. Gives `undefined` when the search is to end. */
  *evaluate(point: Float64Array): Task<OracleAnswer | undefined> {
    const { work = 1, seconds = 1 } = this.context.remaining ?? {};
    const { calls = Infinity } = this.settings;
    if (work <= 0 || seconds <= 0 || this.calls >= calls) return undefined;
    // A function with no maximum leads a solver past the largest double.
    if (this.isAtCeiling || !point.every((x) => Math.abs(x) < 1e100)) return undefined;
    const cuts = yield* this.source.evaluate(point.slice());
    if (!cuts) return undefined;
    this.calls++;
    const planes = cuts.map((cut) => this.planeOf(cut, point));
    const heights = new Float64Array(this.terms.length).fill(Infinity);
    const lowest = new Array<CuttingPlane | undefined>(this.terms.length);
    let size = point.length;
    for (const [index, plane] of planes.entries()) {
      const { term, intercept, slope } = plane;
      const atBest = intercept + dotAt(slope, this.terms[term], this.bestPoint);
      const rounding = 1e-12 * (Math.abs(intercept) + Math.abs(atBest));
      if (atBest + rounding < this.bestHeights[term]) this.bestHeights[term] = atBest;
      size += slope.length;
      if (cuts[index].value >= heights[term]) continue;
      heights[term] = cuts[index].value;
      lowest[term] = plane;
    }
    const supergradient = new Float64Array(point.length);
    for (const [term, coordinates] of this.terms.entries()) {
      const { slope } = lowest[term] ?? refuse(`gave no cut for term ${term}`);
      for (let i = 0; i < slope.length; i++) supergradient[coordinates[i]] += slope[i];
    }
    const value = heights.reduce((sum, height) => sum + height, 0);
    this.bestValue = this.bestHeights.reduce((sum, height) => sum + height, 0);
    if (value > this.bestValue || this.calls === 1) {
      this.bestPoint = point.slice();
      this.bestHeights = heights;
      this.bestValue = value;
    }
    this.context.note?.({ calls: this.calls });
    yield 200 + 4 * size;
    return { value, supergradient, planes };
  }

  /** The best point so far, for `maximize` to return. */
  result(converged = this.isAtCeiling): DualResult {
    return { point: this.bestPoint, value: this.bestValue, converged, calls: this.calls };
  }

  private planeOf({ term = 0, value, slope: given }: Cut, point: Float64Array): CuttingPlane {
    const coordinates = this.terms[term] ?? refuse(`gave a cut for term ${term}, which it lacks`);
    if (given.length !== coordinates.length) {
      refuse(
        `gave ${given.length} slopes for the ${coordinates.length} coordinates of term ${term}`,
      );
    }
    const slope = new Float64Array(given);
    const intercept = value - dotAt(slope, coordinates, point);
    if (!Number.isFinite(intercept)) refuse(`gave a cut for term ${term} that is not finite`);
    return { term, intercept, slope };
  }
}
