import { negate, type Task } from '@pincer/core';
import { ConflictGraph } from './conflict-graph.js';
import { type AnyOracle, addWeight, heaviestFirst } from './oracle.js';
import type { Level } from './proof/at-most-one-proof.js';

const PROBING_WORK = 20_000_000;
const GROUPING_WORK = 30_000_000;
const MAX_EDGES = 1_000_000;

type GroupOracle = Pick<AnyOracle, 'solver' | 'softs' | 'meter' | 'proof' | 'addSelector'>;

function* buildConflictGraph(
  { solver, meter, proof }: GroupOracle,
  softs: ReadonlySet<number>,
): Task<ConflictGraph> {
  const literalCount = 2 * solver.variableCount;
  const graph = new ConflictGraph(literalCount);
  const isSoft = new Uint8Array(literalCount);
  for (const literal of softs) isSoft[literal] = 1;
  const exclude = (literal: number, other: number): void => {
    graph.link(literal, other);
    proof?.excludes(literal, other);
  };
  const excludeAll = (literal: number, implied: ArrayLike<number>): void => {
    for (let i = 0; i < implied.length; i++) {
      if (isSoft[negate(implied[i])] === 1) exclude(literal, negate(implied[i]));
    }
  };
  const stopAt = meter.total + PROBING_WORK;
  for (const literal of softs) {
    if (meter.total > stopAt || graph.edgeCount > MAX_EDGES) break;
    const implied = solver.implications(literal);
    if (!implied) {
      proof?.implied([negate(literal)]);
      solver.addClause([negate(literal)]);
    }
    if (isSoft[negate(literal)] === 1) exclude(literal, negate(literal));
    if (implied) excludeAll(literal, implied);
    if (meter.add(20 + 4 * (implied?.length ?? 0))) yield meter.take();
  }
  const stamps = new Int32Array(literalCount).fill(-1);
  for (const literal of graph.literals) {
    const work = 30 + 10 * graph.neighboursOf(literal).length;
    graph.dropRepeats(literal, stamps);
    if (meter.add(work)) yield meter.take();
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
    let candidates = this.graph
      .neighboursOf(seed)
      .filter((literal) => this.graph.isPresent[literal]);
    while (candidates.length > 0) {
      for (const literal of candidates) this.isCandidate[literal] = 1;
      const chosen = meter.total < this.carefulUntil ? this.choose(candidates) : candidates[0];
      const remaining = this.graph
        .neighboursOf(chosen)
        .filter((literal) => this.isCandidate[literal]);
      for (const literal of candidates) this.isCandidate[literal] = 0;
      clique.push(chosen);
      meter.add(20 + this.graph.neighboursOf(chosen).length + candidates.length);
      candidates = remaining;
      if (meter.add(0)) yield meter.take();
    }
    return clique;
  }

  private choose(candidates: readonly number[]): number {
    let best = candidates[0];
    let mostShared = -1;
    for (const candidate of candidates) {
      const neighbours = this.graph.neighboursOf(candidate);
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
  const degreeOf = (literal: number): number => graph.neighboursOf(literal).length;
  const seeds = graph.literals.toSorted((left, right) => degreeOf(left) - degreeOf(right));
  let paid = 0n;
  for (const seed of seeds) {
    if (graph.isPresent[seed] === 0) continue;
    const clique = yield* finder.grow(seed);
    if (clique.length < 2) continue;
    paid += processAtMostOne(oracle, clique);
    oracle.meter.add(100 * clique.length);
    // The heaviest may keep some weight, and can then join another clique.
    for (const literal of clique) if (!oracle.softs.has(literal)) graph.isPresent[literal] = 0;
  }
  return paid;
}
