import {
  BINARY_CONFLICT,
  BINARY_END,
  END,
  LEVEL,
  LEVELS,
  LIMIT,
  NO_CLAUSE,
  POOL,
  PROPAGATED,
  REASONS,
  RESUME,
  SIZE,
  START,
  TRAIL,
  TRAIL_SIZE,
  WORDS,
} from '../src/kernel/layout';
import { charge, ints, makeTrue, negate, registers, truthOf, variableOf } from './memory';
import { enlarge, firstPair, listOf } from './watches';

const WORK_PER_LITERAL = 14;
const WORK_PER_CLAUSE = 4;
/** In place of a conflict: a watch list must grow, and the pool is full. */
const NO_ROOM = -1;

/** Most of the solver's time is spent here, so it walks by byte addresses and not by indices. */
function addressOf(register: i32, index: i32): usize {
  return registers[register] + (index << 2);
}

export function assign(literal: i32, reason: i32): void {
  const size = registers[TRAIL_SIZE];
  makeTrue(literal);
  ints(LEVELS)[variableOf(literal)] = registers[LEVEL];
  ints(REASONS)[variableOf(literal)] = reason;
  ints(TRAIL)[size] = literal;
  registers[TRAIL_SIZE] = size + 1;
}

function visitBinaries(falsified: i32): i32 {
  const list = listOf(falsified);
  const end = addressOf(POOL, list[BINARY_END]);
  for (let read = addressOf(POOL, list[START]); read < end; read += 4) {
    const other = load<i32>(read);
    const value = truthOf(other);
    if (value > 0) continue;
    if (value < 0) {
      ints(WORDS)[BINARY_CONFLICT] = other;
      ints(WORDS)[BINARY_CONFLICT + 1] = falsified;
      return BINARY_CONFLICT;
    }
    assign(other, ~falsified);
  }
  return NO_CLAUSE;
}

/**
 * The address of an unwatched literal that is not false, or 0. Going round from where the last
 * search ended keeps a long clause from quadratic cost.
 */
function findWatch(first: usize): usize {
  const size = load<i32>(first + 4 * SIZE);
  const end = first + (size << 2);
  const resume = first + (load<i32>(first + 4 * RESUME) << 2);
  let found = resume;
  while (found < end && truthOf(load<i32>(found)) < 0) found += 4;
  if (found < end) return found;
  charge(size >> 2);
  found = first + 8;
  while (found < resume && truthOf(load<i32>(found)) < 0) found += 4;
  return found < resume ? found : 0;
}

function visitClauses(falsified: i32): i32 {
  const list = listOf(falsified);
  const end = addressOf(POOL, list[END]);
  let read = addressOf(POOL, firstPair(list[BINARY_END]));
  let kept = read;
  let outcome = NO_CLAUSE;
  while (read < end) {
    const blocker = load<i32>(read);
    const clause = load<i32>(read, 4);
    store<i32>(kept, blocker);
    store<i32>(kept, clause, 4);
    read += 8;
    kept += 8;
    if (truthOf(blocker) > 0) continue;
    charge(WORK_PER_CLAUSE);
    const first = addressOf(WORDS, clause);
    // One of the two watches is `falsified`, so this is the other.
    const other = load<i32>(first) ^ load<i32>(first, 4) ^ falsified;
    const otherValue = truthOf(other);
    store<i32>(kept - 8, other);
    if (otherValue > 0) continue;
    const found = findWatch(first);
    if (found === 0) {
      if (otherValue < 0) {
        outcome = clause;
        break;
      }
      store<i32>(first, other);
      store<i32>(first, falsified, 4);
      assign(other, clause);
      continue;
    }
    const replacement = load<i32>(found);
    store<i32>(first + 4 * RESUME, (found - first) >> 2);
    if (truthOf(replacement) > 0) {
      store<i32>(kept - 8, replacement);
      continue;
    }
    const target = listOf(replacement);
    if (target[END] === target[LIMIT] && !enlarge(target)) {
      outcome = NO_ROOM;
      break;
    }
    store<i32>(first, other);
    store<i32>(first, replacement, 4);
    store<i32>(found, falsified);
    const slot = addressOf(POOL, target[END]);
    store<i32>(slot, other);
    store<i32>(slot, clause, 4);
    target[END] += 2;
    kept -= 8;
  }
  for (; read < end; read += 4, kept += 4) store<i32>(kept, load<i32>(read));
  list[END] -= ((end - kept) >> 2) as i32;
  return outcome;
}

/**
 * Unit propagation with two watched literals. Returns a false clause or `NO_CLAUSE`. It pauses after
 * `steps` literals, or when the pool is full, with `PROPAGATED` short of the end of the trail.
 */
export function propagate(steps: i32): i32 {
  const pauseAt = registers[PROPAGATED] + steps;
  while (registers[PROPAGATED] < min(registers[TRAIL_SIZE], pauseAt)) {
    const falsified = negate(ints(TRAIL)[registers[PROPAGATED]]);
    charge(WORK_PER_LITERAL + ((listOf(falsified)[END] - listOf(falsified)[START]) >> 2));
    let outcome = visitBinaries(falsified);
    if (outcome === NO_CLAUSE) outcome = visitClauses(falsified);
    if (outcome === NO_ROOM) break;
    registers[PROPAGATED] += 1;
    if (outcome !== NO_CLAUSE) return outcome;
  }
  return NO_CLAUSE;
}
