// The forced phase, else the target (Biere and Fleury, "Chasing Target Phases"), else the saved.
import {
  BEST,
  BEST_SIZE,
  FORCED,
  LEVEL,
  LEVEL_STARTS,
  PHASES,
  TARGET_SIZE,
  TARGETS,
  TRAIL,
} from '../src/kernel/layout';
import { Bytes, bytes, charge, ints, registers, variableOf } from './memory';

export function chooseLiteral(variable: i32): i32 {
  let sign = bytes(FORCED)[variable];
  if (sign === 0 && registers[TARGET_SIZE] > 0) sign = bytes(TARGETS)[variable];
  return 2 * variable + i32(sign === 0 ? bytes(PHASES)[variable] === 0 : sign < 0);
}

function copySigns(signs: Bytes, size: i32): void {
  const trail = ints(TRAIL);
  for (let i = 0; i < size; i++) signs[variableOf(trail[i])] = 1 - 2 * (trail[i] & 1);
}

/** Call it at a conflict: the levels below the current one are free of conflict. */
export function updateTarget(): void {
  const size = ints(LEVEL_STARTS)[registers[LEVEL] - 1];
  if (size <= registers[TARGET_SIZE]) return;
  copySigns(bytes(TARGETS), size);
  registers[TARGET_SIZE] = size;
  charge(size >> 2);
  if (size <= registers[BEST_SIZE]) return;
  copySigns(bytes(BEST), size);
  registers[BEST_SIZE] = size;
}
