// From one conflict to the next: assumptions, decisions and restarts.
import {
  ASSUMED_AT,
  ASSUMED_LEVELS,
  ASSUMPTION_COUNT,
  ASSUMPTIONS,
  CALM_DECISIONS,
  IS_STABLE,
  LEVEL,
  NEXT_ASSUMPTION,
  NO_CLAUSE,
  NONE,
  PROPAGATED,
  TRAIL_SIZE,
  WORK,
} from '../src/kernel/layout';
import { charge, ints, registers, truthOf, variableOf } from './memory';
import { nextVariable, precedes } from './order';
import { chooseLiteral } from './phases';
import { propagate } from './propagate';
import { backtrack, decide, decisionAt } from './trail';

function hasPaused(work: i32): bool {
  return registers[PROPAGATED] < registers[TRAIL_SIZE] || registers[WORK] >= work;
}

/** The first assumption that is not true, or `NONE`. */
export function nextAssumption(): i32 {
  const assumptions = ints(ASSUMPTIONS);
  const count = registers[ASSUMPTION_COUNT];
  let index = registers[NEXT_ASSUMPTION];
  while (index < count && truthOf(assumptions[index]) > 0) index++;
  charge((index - registers[NEXT_ASSUMPTION]) >> 2);
  registers[NEXT_ASSUMPTION] = index;
  return index < count ? assumptions[index] : NONE;
}

/**
 * Decides assumptions and propagates, `steps` literals at a time, until one is false or all hold,
 * or it has done this work. It places at least one. Returns a false clause or `NO_CLAUSE`.
 */
export function assume(steps: i32, work: i32): i32 {
  for (let literal = nextAssumption(); literal !== NONE; literal = nextAssumption()) {
    if (truthOf(literal) < 0) break;
    ints(ASSUMED_AT)[registers[ASSUMED_LEVELS]] = registers[NEXT_ASSUMPTION];
    registers[ASSUMED_LEVELS] += 1;
    registers[NEXT_ASSUMPTION] += 1;
    decide(literal);
    charge(2);
    const conflict = propagate(steps);
    if (conflict !== NO_CLAUSE || hasPaused(work)) return conflict;
  }
  return NO_CLAUSE;
}

/** The solver's choice of the next decision. Some variable must be unassigned. */
export function propose(): i32 {
  charge(registers[IS_STABLE] ? 6 : 2);
  registers[CALM_DECISIONS] += 1;
  return chooseLiteral(nextVariable());
}

/** As `assume`, with the solver's own decisions. It also stops at a trail of `fullSize`. */
export function descend(steps: i32, work: i32, fullSize: i32, mostCalmDecisions: i32): i32 {
  while (registers[TRAIL_SIZE] < fullSize && registers[CALM_DECISIONS] < mostCalmDecisions) {
    decide(propose());
    const conflict = propagate(steps);
    if (conflict !== NO_CLAUSE || hasPaused(work)) return conflict;
  }
  return NO_CLAUSE;
}

/** Reuses the trail: keeps the assumptions, and the decisions that would only be made again. */
export function restart(): void {
  const next = nextVariable();
  let level = registers[ASSUMED_LEVELS];
  while (level < registers[LEVEL] && precedes(variableOf(decisionAt(level + 1)), next)) level++;
  backtrack(level, true);
}
