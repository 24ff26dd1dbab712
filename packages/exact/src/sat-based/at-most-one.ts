import { negate, type Task } from '@pincer/core';
import { addWeight, heaviestFirst, type Oracle } from './oracle.js';

const PROBING_WORK = 20_000_000;
const GROUPING_WORK = 30_000_000;
const MAX_EDGES = 1_000_000;

/** For each soft literal, the others that cannot be true with it. */
type Rivals = Map<number, number[]>;

function* findRivals({ solver }: Oracle, softs: ReadonlySet<number>): Task<Rivals> {
  const rivals: Rivals = new Map();
  const link = (literal: number, rival: number): void => {
    const list = rivals.get(literal);
    if (list) list.push(rival);
    else rivals.set(literal, [rival]);
  };
  const stopAt = solver.work + PROBING_WORK;
  let edges = 0;
  for (const literal of softs) {
    if (solver.work > stopAt || edges > MAX_EDGES) break;
    const implied = solver.implications(literal);
    if (!implied) solver.addClause([negate(literal)]);
    for (const consequence of [literal, ...(implied ?? [])]) {
      if (!softs.has(negate(consequence))) continue;
      link(literal, negate(consequence));
      link(negate(consequence), literal);
      edges++;
    }
    solver.charge(20 + 4 * (implied?.length ?? 0));
    if (solver.isSliceSpent) yield solver.takeWork();
  }
  for (const [literal, list] of rivals) {
    rivals.set(literal, [...new Set(list)]);
    solver.charge(30 + 10 * list.length);
    if (solver.isSliceSpent) yield solver.takeWork();
  }
  return rivals;
}

/** Grows cliques of rivals, each time by the candidate that leaves the most candidates. */
class CliqueFinder {
  private readonly isCandidate: Uint8Array;
  private readonly carefulUntil: number;

  constructor(
    private readonly oracle: Oracle,
    private readonly rivals: Rivals,
  ) {
    this.isCandidate = new Uint8Array(2 * oracle.solver.variableCount);
    this.carefulUntil = oracle.solver.work + GROUPING_WORK;
  }

  *grow(seed: number): Task<number[]> {
    const { solver } = this.oracle;
    const clique = [seed];
    let candidates = this.rivalsOf(seed).filter((literal) => this.rivals.has(literal));
    while (candidates.length > 0) {
      for (const literal of candidates) this.isCandidate[literal] = 1;
      const chosen = solver.work < this.carefulUntil ? this.choose(candidates) : candidates[0];
      const remaining = this.rivalsOf(chosen).filter((literal) => this.isCandidate[literal]);
      for (const literal of candidates) this.isCandidate[literal] = 0;
      clique.push(chosen);
      solver.charge(20 + this.rivalsOf(chosen).length + candidates.length);
      candidates = remaining;
      if (solver.isSliceSpent) yield solver.takeWork();
    }
    return clique;
  }

  private rivalsOf(literal: number): number[] {
    return this.rivals.get(literal) ?? [];
  }

  private choose(candidates: readonly number[]): number {
    let best = candidates[0];
    let mostShared = -1;
    for (const candidate of candidates) {
      const rivals = this.rivalsOf(candidate);
      let shared = 0;
      for (let i = 0; i < rivals.length; i++) shared += this.isCandidate[rivals[i]];
      this.oracle.solver.charge(4 + (rivals.length >> 2));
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
function rewrite(oracle: Oracle, clique: readonly number[]): bigint {
  const { softs } = oracle;
  const members = heaviestFirst(softs, clique);
  const weights = members.map((literal) => softs.get(literal) ?? 0n);
  for (const literal of members) softs.delete(literal);
  let paid = 0n;
  let anyTrue: number[] = [];
  members.forEach((literal, j) => {
    anyTrue.push(literal);
    const shared = weights[j] - (weights[j + 1] ?? 0n);
    if (shared === 0n) return;
    if (anyTrue.length > 1) anyTrue = [oracle.addSelector(anyTrue)];
    addWeight(softs, anyTrue[0], shared);
    paid += BigInt(j) * shared;
  });
  return paid;
}

/** Finds groups of soft literals of which at most one can hold. Returns the cost that is certain. */
export function* rewriteAtMostOnes(oracle: Oracle, among: ReadonlySet<number>): Task<bigint> {
  const rivals = yield* findRivals(oracle, among);
  const finder = new CliqueFinder(oracle, rivals);
  const seeds = [...rivals].sort(([, left], [, right]) => left.length - right.length);
  let paid = 0n;
  for (const [seed] of seeds) {
    if (!rivals.has(seed)) continue;
    const clique = yield* finder.grow(seed);
    if (clique.length < 2) continue;
    paid += rewrite(oracle, clique);
    oracle.solver.charge(100 * clique.length);
    // The heaviest may keep some weight, and can then join another clique.
    for (const literal of clique) if (!oracle.softs.has(literal)) rivals.delete(literal);
  }
  return paid;
}
