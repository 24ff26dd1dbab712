import type { Task } from '@pincer/core';
import type { PairState } from './pair-state.js';

const MOST_WORK = 30_000_000;

/**
 * Divides the literals into cliques, in each of which any two are a rule, so that at most one is
 * false. A clique grows by the candidate that leaves the most others. Returns `undefined` if that
 * takes too long, or if a rule has a literal that is not among them.
 */
export function* partitionIntoCliques(
  { starts, others, meter }: PairState,
  literals: readonly number[],
): Task<number[][] | undefined> {
  const isLeft = new Uint8Array(starts.length);
  for (const literal of literals) isLeft[literal] = 1;
  const ruleCountOf = (literal: number): number => starts[literal + 1] - starts[literal];
  const ends = others.subarray(0, starts[starts.length - 1]);
  meter.add(starts.length + ends.length);
  if (ends.some((literal) => !isLeft[literal])) return undefined;
  const isCandidate = new Uint8Array(starts.length);
  const sharedBy = (literal: number): number => {
    let shared = 0;
    for (let i = starts[literal]; i < starts[literal + 1]; i++) shared += isCandidate[others[i]];
    meter.add(4 + (ruleCountOf(literal) >> 1));
    return shared;
  };
  const neighboursAmong = (literal: number, isAmong: Uint8Array): number[] => [
    ...new Set(others.subarray(starts[literal], starts[literal + 1]).filter((one) => isAmong[one])),
  ];
  const stopAt = meter.total + MOST_WORK;
  const cliques: number[][] = [];
  for (const seed of literals.toSorted((one, other) => ruleCountOf(one) - ruleCountOf(other))) {
    if (!isLeft[seed]) continue;
    const clique = [seed];
    for (let candidates = neighboursAmong(seed, isLeft); candidates.length > 0; ) {
      for (const literal of candidates) isCandidate[literal] = 1;
      const shares = candidates.map(sharedBy);
      const chosen = candidates[shares.indexOf(shares.reduce((most, one) => Math.max(most, one)))];
      const remaining = neighboursAmong(chosen, isCandidate);
      for (const literal of candidates) isCandidate[literal] = 0;
      clique.push(chosen);
      candidates = remaining;
      if (meter.add(50)) yield meter.take();
      if (meter.total > stopAt) return undefined;
    }
    for (const literal of clique) isLeft[literal] = 0;
    cliques.push(clique);
    if (meter.add(50)) yield meter.take();
  }
  return cliques;
}
