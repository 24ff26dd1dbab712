import { negate, type Task } from '@pincer/core';
import { type AnyOracle, addWeight, heaviestFirst } from './oracle.js';
import type { Level } from './proof/at-most-one-proof.js';

const PROBING_WORK = 20_000_000;
const GROUPING_WORK = 30_000_000;
const MAX_EDGES = 1_000_000;

type GroupOracle = Pick<AnyOracle, 'solver' | 'softs' | 'meter' | 'proof' | 'addSelector'>;

/** For each soft literal, the others that cannot be true with it. */
type ConflictGraph = Map<number, number[]>;

function* buildConflictGraph(
  { solver, meter, proof }: GroupOracle,
  softs: ReadonlySet<number>,
): Task<ConflictGraph> {
  const graph: ConflictGraph = new Map();
  const link = (literal: number, neighbour: number): void => {
    const list = graph.get(literal);
    if (list) list.push(neighbour);
    else graph.set(literal, [neighbour]);
  };
  const stopAt = meter.total + PROBING_WORK;
  let edges = 0;
  for (const literal of softs) {
    if (meter.total > stopAt || edges > MAX_EDGES) break;
    const implied = solver.implications(literal);
    if (!implied) {
      proof?.implied([negate(literal)]);
      solver.addClause([negate(literal)]);
    }
    for (const consequence of [literal, ...(implied ?? [])]) {
      if (!softs.has(negate(consequence))) continue;
      link(literal, negate(consequence));
      link(negate(consequence), literal);
      proof?.excludes(literal, negate(consequence));
      edges++;
    }
    if (meter.add(20 + 4 * (implied?.length ?? 0))) yield meter.take();
  }
  for (const [literal, list] of graph) {
    graph.set(literal, [...new Set(list)]);
    if (meter.add(30 + 10 * list.length)) yield meter.take();
  }
  return graph;
}

/** Grows cliques of the conflict graph, each time by the candidate that leaves the most others. */
class CliqueFinder {
  private readonly isCandidate: Uint8Array;
  private readonly carefulUntil: number;

  constructor(
    private readonly oracle: GroupOracle,
    private readonly graph: ConflictGraph,
  ) {
    this.isCandidate = new Uint8Array(2 * oracle.solver.variableCount);
    this.carefulUntil = oracle.meter.total + GROUPING_WORK;
  }

  *grow(seed: number): Task<number[]> {
    const { meter } = this.oracle;
    const clique = [seed];
    let candidates = this.neighboursOf(seed).filter((literal) => this.graph.has(literal));
    while (candidates.length > 0) {
      for (const literal of candidates) this.isCandidate[literal] = 1;
      const chosen = meter.total < this.carefulUntil ? this.choose(candidates) : candidates[0];
      const remaining = this.neighboursOf(chosen).filter((literal) => this.isCandidate[literal]);
      for (const literal of candidates) this.isCandidate[literal] = 0;
      clique.push(chosen);
      meter.add(20 + this.neighboursOf(chosen).length + candidates.length);
      candidates = remaining;
      if (meter.add(0)) yield meter.take();
    }
    return clique;
  }

  private neighboursOf(literal: number): number[] {
    return this.graph.get(literal) ?? [];
  }

  private choose(candidates: readonly number[]): number {
    let best = candidates[0];
    let mostShared = -1;
    for (const candidate of candidates) {
      const neighbours = this.neighboursOf(candidate);
      let shared = 0;
      for (let i = 0; i < neighbours.length; i++) shared += this.isCandidate[neighbours[i]];
      this.oracle.meter.add(4 + (neighbours.length >> 2));
      if (shared > mostShared) [best, mostShared] = [candidate, shared];
    }
    return best;
  }
}

/**
 * Rewrites the cost of a clique, and returns the part that every solution pays. Of its j heaviest
 * literals at most one is true, so the weight that just those j share is paid j − 1 times, and once
 * more if none of them is true.
 */
function processAtMostOne(oracle: GroupOracle, clique: readonly number[]): bigint {
  const { softs } = oracle;
  const members = heaviestFirst(softs, clique);
  const weights = members.map((literal) => softs.get(literal) ?? 0n);
  for (const literal of members) softs.delete(literal);
  let paid = 0n;
  let anyTrue: number[] = [];
  const levels: Level[] = [];
  members.forEach((literal, j) => {
    anyTrue.push(literal);
    const shared = weights[j] - (weights[j + 1] ?? 0n);
    if (shared === 0n) return;
    if (anyTrue.length > 1) anyTrue = [oracle.addSelector(anyTrue)];
    addWeight(softs, anyTrue[0], shared);
    levels.push({ size: j + 1, selector: anyTrue[0], weight: shared });
    paid += BigInt(j) * shared;
  });
  oracle.proof?.atMostOne(members, levels);
  return paid;
}

/** RC2's intrinsic at-most-one constraints among soft literals. Returns their certain cost. */
export function* adaptAtMostOnes(oracle: GroupOracle, among: ReadonlySet<number>): Task<bigint> {
  const graph = yield* buildConflictGraph(oracle, among);
  const finder = new CliqueFinder(oracle, graph);
  const seeds = [...graph].sort(([, left], [, right]) => left.length - right.length);
  let paid = 0n;
  for (const [seed] of seeds) {
    if (!graph.has(seed)) continue;
    const clique = yield* finder.grow(seed);
    if (clique.length < 2) continue;
    paid += processAtMostOne(oracle, clique);
    oracle.meter.add(100 * clique.length);
    // The heaviest may keep some weight, and can then join another clique.
    for (const literal of clique) if (!oracle.softs.has(literal)) graph.delete(literal);
  }
  return paid;
}
