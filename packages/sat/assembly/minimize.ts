import {
  EXPLORED,
  EXPLORED_COUNT,
  HAS_EXTERNAL,
  IS_OPEN,
  LEARNT_LITERALS,
  LEARNT_SIZE,
  LEVEL_COUNTS,
  LEVEL_STARTS,
  LEVELS,
  MARKS,
  NO_CLAUSE,
  NONE,
  OPENED,
  OPENED_COUNT,
  TRAIL,
  USED_LEVELS,
} from '../src/kernel/layout';
import { bytes, charge, ints, negate, registers, variableOf } from './memory';
import { endOf, literalAt, reasonOf } from './reasons';

/** The variable's literal is in the clause, or follows from those that are. */
export const REMOVABLE = 1;
const POISON = 2;
const MAX_DEPTH = 100;
/** Shrinking passes over a level's part of the trail, if that is this short for each literal. */
const TRAIL_PER_LITERAL = 100;

function isRedundant(variable: i32, depth: i32): bool {
  if (depth > MAX_DEPTH) return false;
  const reason = reasonOf(variable);
  if (reason === NO_CLAUSE) return false;
  for (let i = reason + 1, end = endOf(reason); i < end; i++) {
    if (!follows(variableOf(literalAt(reason, i)), depth + 1)) return false;
  }
  return true;
}

function follows(variable: i32, depth: i32): bool {
  const mark = bytes(MARKS)[variable];
  if (mark !== 0) return mark === REMOVABLE;
  const level = ints(LEVELS)[variable];
  if (level === 0) return true;
  // A level that is not in the clause leads back to a decision that is not in it either.
  if (ints(LEVEL_COUNTS)[level] === 0) return false;
  const isImplied = isRedundant(variable, depth);
  bytes(MARKS)[variable] = isImplied ? REMOVABLE : POISON;
  ints(EXPLORED)[registers[EXPLORED_COUNT]] = variable;
  registers[EXPLORED_COUNT] += 1;
  return isImplied;
}

/** Recursive clause minimisation: Sörensson and Biere, "Minimizing Learned Clauses". */
function dropRedundant(): void {
  const learnt = ints(LEARNT_LITERALS);
  const counts = ints(LEVEL_COUNTS);
  let kept = 1;
  for (let i = 1; i < registers[LEARNT_SIZE]; i++) {
    const variable = variableOf(learnt[i]);
    const level = ints(LEVELS)[variable];
    // A literal that is alone on its level follows from the decision there, and from no others.
    if (counts[level] > 1 && isRedundant(variable, 0)) counts[level] -= 1;
    else learnt[kept++] = learnt[i];
  }
  registers[LEARNT_SIZE] = kept;
}

/** The variable is among the literals of one level that shrinking is resolving. */
function open(variable: i32): void {
  bytes(IS_OPEN)[variable] = 1;
  ints(OPENED)[registers[OPENED_COUNT]] = variable;
  registers[OPENED_COUNT] += 1;
}

function findLevelUip(level: i32): i32 {
  const isOpen = bytes(IS_OPEN);
  const trail = ints(TRAIL);
  let openCount = ints(LEVEL_COUNTS)[level];
  let position = ints(LEVEL_STARTS)[level];
  if ((position - ints(LEVEL_STARTS)[level - 1]) / TRAIL_PER_LITERAL >= openCount) return NONE;
  for (;;) {
    do position--;
    while (isOpen[variableOf(trail[position])] === 0);
    if (--openCount === 0) break;
    const reason = reasonOf(variableOf(trail[position]));
    const end = endOf(reason);
    charge(4 + end - reason);
    for (let i = reason + 1; i < end; i++) {
      const cause = variableOf(literalAt(reason, i));
      if (ints(LEVELS)[cause] !== level) {
        if (!follows(cause, 1)) return NONE;
      } else if (isOpen[cause] === 0) {
        open(cause);
        openCount++;
      }
    }
  }
  return trail[position];
}

/**
 * Replaces the literals of each level by their own UIP, where that brings in nothing from lower
 * levels: Fleury and Biere, "Efficient All-UIP Learned Clause Minimization".
 */
function shrink(levelCount: i32): void {
  const learnt = ints(LEARNT_LITERALS);
  const counts = ints(LEVEL_COUNTS);
  const size = registers[LEARNT_SIZE];
  let end = size;
  for (let i = 1; i < size; i++) open(variableOf(learnt[i]));
  for (let i = 0; i < levelCount; i++) {
    const level = ints(USED_LEVELS)[i];
    const uip = counts[level] > 1 ? findLevelUip(level) : NONE;
    if (uip === NONE) continue;
    counts[level] = NONE;
    learnt[end++] = negate(uip);
  }
  for (let i = 0; i < registers[OPENED_COUNT]; i++) bytes(IS_OPEN)[ints(OPENED)[i]] = 0;
  registers[OPENED_COUNT] = 0;
  if (end === size) return;
  let kept = 1;
  for (let i = 1; i < end; i++) {
    const isReplaced = i < size && counts[ints(LEVELS)[variableOf(learnt[i])]] === NONE;
    if (!isReplaced) learnt[kept++] = learnt[i];
  }
  registers[LEARNT_SIZE] = kept;
}

/** Shortens the learnt clause, whose variables are marked `REMOVABLE`. Its first literal stays. */
export function minimize(): void {
  const counts = ints(LEVEL_COUNTS);
  const usedLevels = ints(USED_LEVELS);
  let levelCount = 0;
  for (let i = 1; i < registers[LEARNT_SIZE]; i++) {
    const level = ints(LEVELS)[variableOf(ints(LEARNT_LITERALS)[i])];
    if (counts[level] === 0) usedLevels[levelCount++] = level;
    counts[level] += 1;
  }
  dropRedundant();
  if (!registers[HAS_EXTERNAL]) shrink(levelCount);
  for (let i = 0; i < levelCount; i++) counts[usedLevels[i]] = 0;
  for (let i = 0; i < registers[EXPLORED_COUNT]; i++) bytes(MARKS)[ints(EXPLORED)[i]] = 0;
  charge(4 * registers[EXPLORED_COUNT]);
  registers[EXPLORED_COUNT] = 0;
}
