import {
  type Formula,
  type Meter,
  prepareQuadraticForm,
  type QuadraticForm,
  type Task,
} from '@pincer/core';
import { inSlices } from './in-slices.js';

/**
 * A quadratic cost as a cut: `constant`, plus the weight of each edge whose ends take different
 * values. The last vertex stands for true, and its edges are the linear terms. Weights are
 * multiples of ½, of either sign, and no two edges have the same ends.
 */
export interface CutGraph {
  readonly size: number;
  readonly constant: number;
  readonly weights: Float64Array;
  /** Edge e has the arcs 2e and 2e + 1. Arc a leaves `ends[a]` for `ends[a ^ 1]`. */
  readonly ends: Int32Array;
  /** The arcs that leave vertex v lie from `starts[v]` up to `starts[v + 1]`. */
  readonly starts: Int32Array;
  readonly arcs: Int32Array;
}

/** Groups the indices of `keys` by their key, which is below `size`. */
export function* groupBy(
  keys: Int32Array,
  size: number,
  meter: Meter,
): Task<{ starts: Int32Array; members: Int32Array }> {
  const starts = new Int32Array(size + 1);
  const members = new Int32Array(keys.length);
  yield* inSlices(meter, keys.length, 1, (from, to) => {
    for (let i = from; i < to; i++) starts[keys[i]]++;
  });
  for (let key = 0; key < size; key++) starts[key + 1] += starts[key];
  yield* inSlices(meter, keys.length, 1, (from, to) => {
    for (let i = from; i < to; i++) members[--starts[keys[i]]] = i;
  });
  return { starts, members };
}

export function* linkEdges(edges: Omit<CutGraph, 'starts' | 'arcs'>, meter: Meter): Task<CutGraph> {
  const { size, constant, weights, ends } = edges;
  const { starts, members } = yield* groupBy(ends, size, meter);
  return { size, constant, weights, ends, starts, arcs: members };
}

/** The formula must be quadratic, with costs below 2^48. J·sᵢ·sⱼ is J, less 2J if the two differ. */
export function* cutGraphOf(formula: Formula, meter: Meter): Task<CutGraph> {
  const form = (yield* prepareQuadraticForm(formula)) as QuadraticForm;
  const { fields, starts, neighbours, couplings } = form;
  const truth = fields.length;
  const weights = new Float64Array(neighbours.length / 2 + truth);
  const ends = new Int32Array(2 * weights.length);
  let { constant } = form;
  let count = 0;
  const add = (u: number, v: number, coupling: number): void => {
    constant += coupling;
    ends[2 * count] = u;
    ends[2 * count + 1] = v;
    weights[count++] = -2 * coupling;
  };
  yield* inSlices(meter, truth, 1 + neighbours.length / (truth + 1), (from, to) => {
    for (let u = from; u < to; u++) {
      if (fields[u] !== 0) add(u, truth, fields[u]);
      for (let e = starts[u]; e < starts[u + 1]; e++) {
        if (u < neighbours[e]) add(u, neighbours[e], couplings[e]);
      }
    }
  });
  const edges = { weights: weights.slice(0, count), ends: ends.slice(0, 2 * count) };
  return yield* linkEdges({ size: truth + 1, constant, ...edges }, meter);
}

/** The cost of a side, 0 or 1, for each vertex. */
export function costOfCut({ constant, weights, ends }: CutGraph, sides: Uint8Array): number {
  let cost = constant;
  for (let edge = 0; edge < weights.length; edge++) {
    cost += weights[edge] * (sides[ends[2 * edge]] ^ sides[ends[2 * edge + 1]]);
  }
  return cost;
}

function gcdOf(left: number, right: number): number {
  let [a, b] = [Math.abs(left), Math.abs(right)];
  while (b > 0) [a, b] = [b, a % b];
  return a;
}

/**
 * Every cost is `constant` plus a multiple of this step. Moving a vertex across adds the sum of its
 * weights, less twice those that were cut. On a grid with weights of ±1 the step is 2.
 */
export function* costStepOf({ size, weights, starts, arcs }: CutGraph, meter: Meter): Task<number> {
  let step = 0;
  yield* inSlices(meter, size, 4 + (4 * arcs.length) / size, (from, to) => {
    for (let vertex = from; vertex < to && step !== 1; vertex++) {
      let sum = 0;
      for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
        sum += weights[arcs[at] >> 1];
        step = gcdOf(2 * weights[arcs[at] >> 1], step);
      }
      step = gcdOf(sum, step);
    }
  });
  return step || 1;
}

/** The mean size of a weight, and the mean in which each counts by its size. Neither is 0. */
export function* weightsOf(
  { weights }: CutGraph,
  meter: Meter,
): Task<{ mean: number; typical: number }> {
  let sum = 0;
  let squares = 0;
  yield* inSlices(meter, weights.length, 1, (from, to) => {
    for (let edge = from; edge < to; edge++) {
      sum += Math.abs(weights[edge]);
      squares += weights[edge] ** 2;
    }
  });
  return { mean: sum / weights.length || 1, typical: squares / sum || 1 };
}

/** Says whether true has no edges, so that negating every variable keeps the cost. */
export function isSymmetric({ size, starts }: CutGraph): boolean {
  return starts[size] === starts[size - 1];
}
