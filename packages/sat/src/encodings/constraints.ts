import { negate } from '@pincer/core';
import { type ClauseSink, checkLiteral } from './sink.js';
import { type Term, WeightedSum } from './weighted-sum.js';

/** Up to this many literals, at-most-one is smallest as a clause for each pair. */
const PAIRWISE_LIMIT = 6;

/**
 * States that the weights of the true literals sum to at most `bound`. Weights may be negative, and
 * literals may repeat. With a `guard`, it holds only where that literal is true.
 */
export function encodeWeightedAtMost(
  sink: ClauseSink,
  terms: readonly Term[],
  bound: bigint,
  guard?: number,
): void {
  for (const _ of weightedAtMostSteps(sink, terms, bound, guard));
}

/** The same in short steps, between which a task can yield. */
export function* weightedAtMostSteps(
  sink: ClauseSink,
  terms: readonly Term[],
  bound: bigint,
  guard?: number,
): Generator<void> {
  const unguarded = guard === undefined ? [] : [negate(checkLiteral(guard))];
  const positive: Term[] = [];
  let room = bound;
  let total = 0n;
  for (const { literal, weight } of terms) {
    checkLiteral(literal);
    // w·x = w + (−w)·¬x
    if (weight < 0n) room -= weight;
    if (weight < 0n) positive.push({ literal: negate(literal), weight: -weight });
    else if (weight > 0n) positive.push({ literal, weight });
    total += weight < 0n ? -weight : weight;
  }
  if (total <= room) return;
  const negated = positive.map(({ literal }) => negate(literal));
  if (room < 0n) {
    sink.addClause(unguarded);
  } else if (positive.every(({ weight }) => total - weight <= room)) {
    sink.addClause(unguarded.concat(negated));
  } else if (
    positive.length <= PAIRWISE_LIMIT &&
    positive.every(({ weight }) => weight <= room && 2n * weight > room)
  ) {
    negated.forEach((one, i) => {
      for (const other of negated.slice(0, i)) sink.addClause([...unguarded, one, other]);
    });
  } else {
    const sum = new WeightedSum(sink, positive, room);
    yield* sum.write();
    for (const condition of sum.atMost(room)) sink.addClause([...unguarded, condition]);
  }
}

/** States that at most `count` of the literals are true, where `guard`, if given, is true. */
export function encodeAtMost(
  sink: ClauseSink,
  literals: readonly number[],
  count: number,
  guard?: number,
): void {
  for (const literal of literals) checkLiteral(literal);
  if (count >= literals.length) return;
  const terms = literals.map((literal) => ({ literal, weight: 1n }));
  encodeWeightedAtMost(sink, terms, BigInt(Math.floor(Math.max(count, -1))), guard);
}
