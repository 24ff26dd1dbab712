// The order of decisions: the heap in the stable mode, and the queue in the focused one.
import {
  ACTIVITIES,
  IS_STABLE,
  NEWEST,
  QUEUE_CURSOR,
  STAMPS,
  VARIABLE_COUNT,
} from '../src/kernel/layout';
import { bumpActivity, insertInHeap, mostActive } from './heap';
import { doubles, ints, registers } from './memory';
import { enqueue, moveToFront, newestOpen, returnToQueue } from './queue';

export function addVariables(count: i32): void {
  for (let variable = registers[VARIABLE_COUNT]; variable < count; variable++) enqueue(variable);
  registers[VARIABLE_COUNT] = count;
}

export function setStable(isStable: bool): void {
  registers[IS_STABLE] = i32(isStable);
  if (!isStable) registers[QUEUE_CURSOR] = registers[NEWEST];
  else for (let v = 0; v < registers[VARIABLE_COUNT]; v++) insertInHeap(v);
}

/** Bumps one variable, as a conflict would. */
export function prioritize(variable: i32): void {
  if (registers[IS_STABLE]) {
    bumpActivity(variable);
    insertInHeap(variable);
  } else {
    moveToFront(variable);
  }
}

/** Takes back a variable that has lost its value. */
export function release(variable: i32): void {
  if (registers[IS_STABLE]) insertInHeap(variable);
  else returnToQueue(variable);
}

/** The unassigned variable to decide next. There must be one. */
export function nextVariable(): i32 {
  return registers[IS_STABLE] ? mostActive() : newestOpen();
}

export function precedes(variable: i32, other: i32): bool {
  if (registers[IS_STABLE]) return doubles(ACTIVITIES)[variable] > doubles(ACTIVITIES)[other];
  return ints(STAMPS)[variable] > ints(STAMPS)[other];
}
