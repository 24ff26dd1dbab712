import { LEVEL, LEVELS, MARKS, NO_CLAUSE, REASONS, SEEN, SEEN_COUNT } from '../src/kernel/layout';
import { bytes, charge, ints, registers, variableOf } from './memory';
import { endOf, literalAt, reasonOf } from './reasons';

/** Adds an assigned literal to those that `analyzeFinal` starts from. */
export function markSeen(literal: i32): void {
  const variable = variableOf(literal);
  if (bytes(MARKS)[variable] !== 0 || ints(LEVELS)[variable] === 0) return;
  bytes(MARKS)[variable] = 1;
  ints(SEEN)[registers[SEEN_COUNT]] = variable;
  registers[SEEN_COUNT] += 1;
}

/** Returns false if an explanation is declined. */
function markCauses(): bool {
  for (let next = 0; next < registers[SEEN_COUNT]; next++) {
    const variable = ints(SEEN)[next];
    if (ints(REASONS)[variable] === NO_CLAUSE) continue;
    const reason = reasonOf(variable);
    if (reason === NO_CLAUSE) return false;
    const end = endOf(reason);
    for (let i = reason + 1; i < end; i++) markSeen(literalAt(reason, i));
    if (reason > 0) charge(end - reason);
  }
  return true;
}

/**
 * Final conflict analysis: leaves in `SEEN` the levels of the decisions behind the marked literals,
 * in no order, and returns their number.
 */
export function analyzeFinal(): i32 {
  const isExact = markCauses();
  const seen = ints(SEEN);
  let count = 0;
  for (let i = 0; i < registers[SEEN_COUNT]; i++) {
    const variable = seen[i];
    bytes(MARKS)[variable] = 0;
    if (ints(REASONS)[variable] === NO_CLAUSE) seen[count++] = ints(LEVELS)[variable];
  }
  charge(registers[SEEN_COUNT]);
  registers[SEEN_COUNT] = 0;
  if (isExact) return count;
  for (let level = 0; level < registers[LEVEL]; level++) seen[level] = level + 1;
  return registers[LEVEL];
}
