import {
  type ConcaveOracle,
  type Cut,
  type DualContext,
  type DualResult,
  PincerError,
  type Task,
} from '@pincer/core';

export const CALLS_OPTION = {
  type: 'integer',
  min: 1,
  default: 10_000,
  help: 'The most calls to the oracle.',
} as const;

export const TOLERANCE_OPTION = {
  type: 'number',
  min: 0,
  default: 1e-7,
  help: 'Stop when the gain still in sight is below this part of 1 + |value|.',
} as const;

/** A cutting plane, or linearisation: the term is at most intercept + slope·x everywhere. */
export interface Plane {
  readonly term: number;
  readonly intercept: number;
  readonly slope: Float64Array;
}

export interface Evaluation {
  readonly value: number;
  /** The subgradient of a concave function: the sum of the slopes of each term's lowest plane. */
  readonly supergradient: Float64Array;
  readonly planes: readonly Plane[];
}

/** slope·point, for a slope on some of the point's coordinates. */
export function dotAt(slope: Float64Array, coordinates: Int32Array, point: Float64Array): number {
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

/** An oracle whose answers are checked, with its box, the limits and the best point so far. */
export class CheckedOracle {
  readonly terms: readonly Int32Array[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  bestPoint: Float64Array;
  bestValue = -Infinity;
  calls = 0;
  /** Each term's lowest cut at the best point. A later cut of an inexact oracle may be lower. */
  private bestHeights: Float64Array;

  constructor(
    private readonly context: DualContext,
    private readonly source: ConcaveOracle,
    private readonly settings: { readonly calls: number; readonly tolerance?: number },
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

  get tolerance(): number {
    const own = (this.settings.tolerance ?? 0) * (1 + Math.abs(this.bestValue));
    return Math.max(own, this.source.tolerance ?? 0);
  }

  get isAtCeiling(): boolean {
    return this.bestValue >= this.ceiling;
  }

  clamp(x: number, coordinate: number): number {
    return Math.min(this.upper[coordinate], Math.max(this.lower[coordinate], x));
  }

  /** Calls the oracle. Gives `undefined` when the search is to end. */
  *evaluate(point: Float64Array): Task<Evaluation | undefined> {
    const { work = 1, seconds = 1 } = this.context.remaining ?? {};
    if (work <= 0 || seconds <= 0 || this.calls >= this.settings.calls) return undefined;
    // A function with no maximum leads a solver past the largest double.
    if (this.isAtCeiling || !point.every((x) => Math.abs(x) < 1e100)) return undefined;
    const cuts = yield* this.source.evaluate(point.slice());
    if (!cuts) return undefined;
    this.calls++;
    const planes = cuts.map((cut) => this.planeOf(cut, point));
    const heights = new Float64Array(this.terms.length).fill(Infinity);
    const lowest = new Array<Plane | undefined>(this.terms.length);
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

  result(converged = this.isAtCeiling): DualResult {
    return { point: this.bestPoint, value: this.bestValue, converged, calls: this.calls };
  }

  private planeOf({ term = 0, value, slope: given }: Cut, point: Float64Array): Plane {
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
