import { type Context, isSpent, type Meter, type Task } from '@pincer/core';
import { type CutGraph, groupBy, linkEdges } from '../cut-graph.js';
import { findBlocks } from './blocks.js';
import type { Reduction } from './reduction.js';
import { formulaOfCut } from './to-formula.js';

/** What starting a sub-solve costs, beyond the work that it reports. */
const SET_UP_WORK = 20_000;
/** For each edge, what a round of all the reductions costs. */
const PASS_WORK = 20;
const UNSOLVED = -1;

export interface BlockSolver {
  readonly context: Context;
  readonly pipeline: string;
  /** The work that is left. One block may take a quarter of it. */
  budget: number;
}

/**
 * Blocks meet only at cut vertices, and to swap the sides of one keeps its cost, so each has its
 * own optimum. This solves all but the largest, from the smallest up, and takes their edges out.
 */
export function* solveBlocks(
  graph: CutGraph,
  solver: BlockSolver,
  meter: Meter,
): Task<Reduction | undefined> {
  const { context, pipeline } = solver;
  const { ends, weights } = graph;
  solver.budget -= PASS_WORK * weights.length;
  const { count, blockOfEdge, order, parentArcs } = yield* findBlocks(graph, meter);
  const { starts, members } = yield* groupBy(blockOfEdge, count, meter);
  const blocks = Array.from({ length: count }, (_, b) =>
    members.subarray(starts[b], starts[b + 1]),
  );
  blocks.sort((left, right) => left.length - right.length).pop();
  const isCut = new Int8Array(weights.length).fill(UNSOLVED);
  let { constant } = graph;
  for (const block of blocks) {
    if (solver.budget <= 0 || isSpent(context.remaining)) break;
    const part = yield* partOf(graph, block, meter);
    const { formula, offset, originals } = yield* formulaOfCut(part, meter);
    const limits = { work: solver.budget / 4 };
    const { status, solution, work } = yield* context.solve(formula, pipeline, undefined, {
      limits,
    });
    solver.budget -= work + SET_UP_WORK;
    yield SET_UP_WORK;
    if (status !== 'optimal' || !solution) continue;
    constant += Number(solution.cost + offset);
    const sides = new Uint8Array(part.size).fill(1);
    for (const [variable, vertex] of originals.entries())
      sides[vertex] = solution.assignment[variable];
    for (const [e, edge] of block.entries())
      isCut[edge] = sides[part.ends[2 * e]] ^ sides[part.ends[2 * e + 1]];
  }
  const open = members.filter((edge) => isCut[edge] === UNSOLVED);
  if (open.length === weights.length) return undefined;
  return {
    graph: yield* linkEdges({ size: graph.size, constant, ...edgesOf(graph, open) }, meter),
    lift(sides) {
      const given = sides.slice();
      for (const vertex of order) {
        const arc = parentArcs[vertex];
        if (arc < 0) continue;
        const known = isCut[arc >> 1];
        const parent = ends[arc];
        sides[vertex] =
          sides[parent] ^ (known === UNSOLVED ? given[vertex] ^ given[parent] : known);
      }
    },
  };
}

function edgesOf(
  { ends, weights }: CutGraph,
  edges: Int32Array,
): Pick<CutGraph, 'ends' | 'weights'> {
  return {
    ends: new Int32Array(2 * edges.length).map((_, arc) => ends[2 * edges[arc >> 1] + (arc & 1)]),
    weights: new Float64Array(edges.length).map((_, e) => weights[edges[e]]),
  };
}

/** The edges of a block, on vertices of its own. Whichever comes last stands for true. */
function partOf(graph: CutGraph, block: Int32Array, meter: Meter): Task<CutGraph> {
  const { ends, weights } = edgesOf(graph, block);
  const places = new Map<number, number>();
  for (const vertex of ends) if (!places.has(vertex)) places.set(vertex, places.size);
  meter.add(10 * ends.length);
  const renamed = ends.map((vertex) => places.get(vertex) as number);
  return linkEdges({ size: places.size, constant: 0, ends: renamed, weights }, meter);
}
