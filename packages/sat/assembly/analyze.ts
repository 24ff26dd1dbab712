// Conflict analysis: learns the clause of the first UIP (unique implication point).
import {
  ACTIVITY_BUMP,
  ARENA_END,
  ASSUMED_LEVELS,
  CALM_DECISIONS,
  EXPLORED,
  GLUE,
  GLUE_STAMP,
  INFO,
  IS_STABLE,
  LEARNT,
  LEARNT_LITERALS,
  LEARNT_SIZE,
  LEVEL,
  LEVEL_STAMPS,
  LEVEL_STARTS,
  LEVELS,
  MARKS,
  NO_CLAUSE,
  SEEN,
  SEEN_COUNT,
  TIER1_GLUE,
  TRAIL,
  TRAIL_SIZE,
  VARIABLE_COUNT,
  WORDS,
} from '../src/kernel/layout';
import { activityOf, attach, glueOf, learntInfo } from './clauses';
import { bumpActivities } from './heap';
import { bytes, charge, Ints, ints, negate, registers, variableOf } from './memory';
import { minimize, REMOVABLE } from './minimize';
import { updateTarget } from './phases';
import { assign } from './propagate';
import { moveAllToFront } from './queue';
import { endOf, literalAt, reasonOf } from './reasons';
import { backtrack, decisionAt } from './trail';

const LAST_STAMP = (1 << 30) - 1;

/**
 * The LBD of Audemard and Simon, "Predicting Learnt Clauses Quality in Modern SAT Solvers". Levels
 * of assumptions count only by their logarithm: they stay put while the search moves.
 */
function computeGlue(literals: Ints, start: i32, end: i32): i32 {
  const levelStamps = ints(LEVEL_STAMPS);
  const levels = ints(LEVELS);
  if (registers[GLUE_STAMP] === LAST_STAMP) {
    for (let level = 0; level <= registers[VARIABLE_COUNT]; level++) levelStamps[level] = 0;
    registers[GLUE_STAMP] = 0;
  }
  const stamp = registers[GLUE_STAMP] + 1;
  registers[GLUE_STAMP] = stamp;
  let glue = 0;
  let assumed = 0;
  for (let i = start; i < end; i++) {
    const level = levels[variableOf(literals[i])];
    if (levelStamps[level] === stamp) continue;
    levelStamps[level] = stamp;
    if (level > registers[ASSUMED_LEVELS]) glue++;
    else if (level > 0) assumed++;
  }
  return glue + 32 - clz(assumed);
}

function bumpClause(clause: i32, end: i32): void {
  const words = ints(WORDS);
  const info = words[clause + INFO];
  if ((info & LEARNT) === 0 || glueOf(info) <= TIER1_GLUE) return;
  const glue = min(glueOf(info), computeGlue(words, clause, end));
  words[clause + INFO] = learntInfo(info, glue, activityOf(info) + ACTIVITY_BUMP);
  charge((end - clause) >> 1);
}

function learnDecisions(): void {
  const level = registers[LEVEL];
  for (let i = 0; i < level; i++) ints(LEARNT_LITERALS)[i] = negate(decisionAt(level - i));
  registers[LEARNT_SIZE] = level;
}

/** Resolves up to the first UIP. If an explanation is declined, it settles for all decisions. */
export function resolve(conflict: i32): void {
  const marks = bytes(MARKS);
  const levels = ints(LEVELS);
  const trail = ints(TRAIL);
  const learnt = ints(LEARNT_LITERALS);
  const level = registers[LEVEL];
  let position = registers[TRAIL_SIZE];
  let reason = conflict;
  let seenCount = 0;
  let size = 1;
  let open = 0;
  if (registers[IS_STABLE]) updateTarget();
  for (let skipped = 0; reason !== NO_CLAUSE; skipped = 1) {
    const end = endOf(reason);
    if (reason > 0) bumpClause(reason, end);
    for (let i = reason + skipped; i < end; i++) {
      const literal = literalAt(reason, i);
      const variable = variableOf(literal);
      if (marks[variable] !== 0 || levels[variable] === 0) continue;
      marks[variable] = REMOVABLE;
      ints(SEEN)[seenCount++] = variable;
      if (levels[variable] === level) open++;
      else learnt[size++] = literal;
    }
    do position--;
    while (marks[variableOf(trail[position])] === 0);
    if (--open === 0) break;
    reason = reasonOf(variableOf(trail[position]));
  }
  learnt[0] = negate(trail[position]);
  registers[LEARNT_SIZE] = size;
  registers[SEEN_COUNT] = seenCount;
  if (open > 0) learnDecisions();
}

/** Call it after `resolve`. It shortens and measures the clause, and bumps the variables met. */
export function finishAnalysis(): void {
  const seen = ints(SEEN);
  const count = registers[SEEN_COUNT];
  minimize();
  registers[GLUE] = computeGlue(ints(LEARNT_LITERALS), 1, registers[LEARNT_SIZE]);
  for (let i = 0; i < count; i++) bytes(MARKS)[seen[i]] = 0;
  if (registers[IS_STABLE]) bumpActivities(seen, count);
  else moveAllToFront(seen, ints(EXPLORED), count);
  charge(30 + 8 * count);
  registers[SEEN_COUNT] = 0;
  registers[CALM_DECISIONS] = 0;
}

/** The level at which the learnt clause becomes unit. A literal from there moves to second place. */
function findJumpLevel(): i32 {
  const learnt = ints(LEARNT_LITERALS);
  let jumpLevel = 0;
  for (let i = 1; i < registers[LEARNT_SIZE]; i++) {
    const literal = learnt[i];
    if (ints(LEVELS)[variableOf(literal)] <= jumpLevel) continue;
    jumpLevel = ints(LEVELS)[variableOf(literal)];
    learnt[i] = learnt[1];
    learnt[1] = literal;
  }
  return jumpLevel;
}

/**
 * Backjumps, and stores and asserts the learnt clause. A jump into the assumptions that would undo
 * more than `chronoLimit` literals stops short of them, since they would only be decided again
 * (Nadel and Ryvchin, "Chronological Backtracking"). The learnt literal then gets a higher level
 * than it needs. That can cost a propagation later, but never a conflict, since it is watched.
 */
export function backjump(chronoLimit: i32): void {
  const learnt = ints(LEARNT_LITERALS);
  const size = registers[LEARNT_SIZE];
  if (size === 1) {
    backtrack(0, true);
    assign(learnt[0], NO_CLAUSE);
    return;
  }
  const jumpLevel = findJumpLevel();
  const nearLevel = min(registers[ASSUMED_LEVELS], registers[LEVEL] - 1);
  const undone = ints(LEVEL_STARTS)[nearLevel] - ints(LEVEL_STARTS)[jumpLevel];
  backtrack(undone > chronoLimit ? nearLevel : jumpLevel, true);
  for (let i = 0; i < size; i++) ints(WORDS)[registers[ARENA_END] + i] = learnt[i];
  assign(learnt[0], attach(size, learntInfo(0, registers[GLUE], ACTIVITY_BUMP)));
}
