import {
  ASSUMED_AT,
  ASSUMED_LEVELS,
  HAS_EXTERNAL,
  LEVEL,
  LEVEL_STARTS,
  NEXT_ASSUMPTION,
  NO_CLAUSE,
  PHASES,
  PROPAGATED,
  TRAIL,
  TRAIL_SIZE,
} from '../src/kernel/layout';
import { willBacktrack } from './host';
import { bytes, ints, registers, unassign, variableOf } from './memory';
import { release } from './order';
import { assign } from './propagate';

export function decide(literal: i32): void {
  ints(LEVEL_STARTS)[registers[LEVEL]] = registers[TRAIL_SIZE];
  registers[LEVEL] += 1;
  assign(literal, NO_CLAUSE);
}

/** The decision that opened a level. */
export function decisionAt(level: i32): i32 {
  return ints(TRAIL)[ints(LEVEL_STARTS)[level - 1]];
}

/** Undoes every level above `level`. */
export function backtrack(level: i32, savesPhases: bool): void {
  if (level >= registers[LEVEL]) return;
  const trail = ints(TRAIL);
  const phases = bytes(PHASES);
  const start = ints(LEVEL_STARTS)[level];
  if (registers[HAS_EXTERNAL]) willBacktrack(start);
  for (let i = start, end = registers[TRAIL_SIZE]; i < end; i++) {
    const literal = trail[i];
    unassign(literal);
    if (savesPhases) phases[variableOf(literal)] = ~literal & 1;
    release(variableOf(literal));
  }
  registers[TRAIL_SIZE] = start;
  registers[PROPAGATED] = min(registers[PROPAGATED], start);
  registers[LEVEL] = level;
  if (level < registers[ASSUMED_LEVELS]) {
    registers[NEXT_ASSUMPTION] = ints(ASSUMED_AT)[level];
    registers[ASSUMED_LEVELS] = level;
  }
}
