import { negate, variableOf } from '@pincer/core';
import { BINARY_CONFLICT, RESUME, SIZE } from './arena.js';
import { binaryReason, NO_CLAUSE, type State } from './state.js';
import { BINARY_END, END, firstPair, LIMIT, START, STRIDE } from './watches.js';

const WORK_PER_LITERAL = 14;
const WORK_PER_CLAUSE = 4;
const LONG_SEARCH = 64;

/** Propagates clauses and then the external propagator, once. Returns a false clause or `NO_CLAUSE`. */
export function propagateStep(state: State, steps: number): number {
  const conflict = propagateClauses(state, steps);
  const { external, reason } = state;
  if (!external || conflict !== NO_CLAUSE || state.propagated < state.trailSize) return conflict;
  reason.clause.size = 0;
  const outcome = external.propagate(reason.clause);
  state.isUnfinished = outcome === 'unfinished';
  return outcome === 'conflict' ? reason.store() : NO_CLAUSE;
}

/** Propagates to a fixpoint or a conflict, after which the caller must release the reasons. */
export function propagate(state: State): number {
  for (;;) {
    const conflict = propagateStep(state, state.variableCount);
    if (conflict !== NO_CLAUSE || state.isAtFixpoint) return conflict;
  }
}

/**
 * Unit propagation with two watched literals. Returns a false clause or `NO_CLAUSE`. It pauses after
 * `steps` literals, with `state.propagated` short of the end of the trail.
 */
export function propagateClauses(state: State, steps: number): number {
  const pauseAt = state.propagated + steps;
  const { watches, arena } = state;
  for (;;) {
    const conflict = propagateWhileRoom(state, pauseAt);
    if (watches.overflow === NO_CLAUSE) return conflict;
    for (let clause = watches.overflow; clause !== NO_CLAUSE; ) {
      const next = arena.words[clause + RESUME];
      arena.words[clause + RESUME] = 2;
      watches.add(arena.words[clause + 1], arena.words[clause], clause);
      clause = next;
    }
    // A long clause that lost its place at every new watch would take quadratic time.
    for (let i = 0; i < watches.displacedEnd; i += 2) {
      arena.words[watches.displaced[i] + RESUME] = watches.displaced[i + 1];
    }
    watches.displacedEnd = 0;
    watches.overflow = NO_CLAUSE;
    if (conflict !== NO_CLAUSE) return conflict;
  }
}

/**
 * Most of the solver's time is spent here, so it is one function that keeps its state in locals and
 * calls nothing that could replace an array. A clause whose new watch finds no room is chained to
 * `watches.overflow` through its `RESUME` word, and the function returns after that literal.
 */
function propagateWhileRoom(state: State, pauseAt: number): number {
  const { values, levels, reasons, trail, watches, level } = state;
  const { lists, pool } = watches;
  const { words } = state.arena;
  let overflow = NO_CLAUSE;
  let { trailSize, propagated } = state;
  let conflict = NO_CLAUSE;
  let work = 0;
  while (
    propagated < trailSize &&
    propagated < pauseAt &&
    conflict === NO_CLAUSE &&
    overflow === NO_CLAUSE
  ) {
    const falsified = negate(trail[propagated++]);
    const list = STRIDE * falsified;
    const start = lists[list + START];
    const binaryEnd = lists[list + BINARY_END];
    const end = lists[list + END];
    work += WORK_PER_LITERAL + ((end - start) >> 2);
    for (let i = start; i < binaryEnd; i++) {
      const other = pool[i];
      const value = values[other];
      if (value > 0) continue;
      if (value < 0) {
        words[BINARY_CONFLICT] = other;
        words[BINARY_CONFLICT + 1] = falsified;
        conflict = BINARY_CONFLICT;
        break;
      }
      values[other] = 1;
      values[negate(other)] = -1;
      levels[variableOf(other)] = level;
      reasons[variableOf(other)] = binaryReason(falsified);
      trail[trailSize++] = other;
    }
    if (conflict !== NO_CLAUSE) break;
    let read = firstPair(binaryEnd);
    let kept = read;
    while (read < end) {
      const blocker = pool[read];
      const clause = pool[read + 1];
      read += 2;
      pool[kept + 1] = clause;
      if (values[blocker] > 0) {
        pool[kept] = blocker;
        kept += 2;
        continue;
      }
      work += WORK_PER_CLAUSE;
      // One of the two watches is `falsified`, so this is the other.
      const other = words[clause] ^ words[clause + 1] ^ falsified;
      const otherValue = values[other];
      pool[kept] = other;
      if (otherValue > 0) {
        kept += 2;
        continue;
      }
      // Going round from where the last search ended keeps a long clause from quadratic cost.
      const clauseEnd = clause + words[clause + SIZE];
      const resume = clause + words[clause + RESUME];
      let found = resume;
      while (found < clauseEnd && values[words[found]] < 0) found++;
      if (found === clauseEnd) {
        found = clause + 2;
        while (found < resume && values[words[found]] < 0) found++;
        work += (clauseEnd - clause) >> 2;
        if (found === resume) found = 0;
      }
      if (found !== 0) {
        const replacement = words[found];
        words[clause + RESUME] = found - clause;
        if (values[replacement] > 0) {
          pool[kept] = replacement;
          kept += 2;
          continue;
        }
        words[clause] = other;
        words[clause + 1] = replacement;
        words[found] = falsified;
        const slot = lists[STRIDE * replacement + END];
        if (slot === lists[STRIDE * replacement + LIMIT]) {
          if (found - clause > LONG_SEARCH && watches.displacedEnd < watches.displaced.length) {
            watches.displaced[watches.displacedEnd++] = clause;
            watches.displaced[watches.displacedEnd++] = found - clause;
          }
          words[clause + RESUME] = overflow;
          overflow = clause;
        } else {
          pool[slot] = other;
          pool[slot + 1] = clause;
          lists[STRIDE * replacement + END] = slot + 2;
        }
        continue;
      }
      kept += 2;
      if (otherValue < 0) {
        conflict = clause;
        while (read < end) pool[kept++] = pool[read++];
        break;
      }
      words[clause] = other;
      words[clause + 1] = falsified;
      values[other] = 1;
      values[negate(other)] = -1;
      levels[variableOf(other)] = level;
      reasons[variableOf(other)] = clause;
      trail[trailSize++] = other;
    }
    lists[list + END] = kept;
  }
  watches.overflow = overflow;
  state.trailSize = trailSize;
  state.propagated = propagated;
  state.meter.add(work);
  return conflict;
}
