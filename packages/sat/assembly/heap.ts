// VSIDS (Moskewicz and others, "Chaff: Engineering an Efficient SAT Solver"). Only variables that
// have been in a conflict enter the heap, so a huge formula pays only where the search has been.
// The heap counts from 1, so that a position of 0 can mean absent.
import {
  ACTIVITIES,
  HAS_LONG_MEMORY,
  HEAP,
  HEAP_CURSOR,
  HEAP_SIZE,
  POSITIONS,
  VARIABLE_COUNT,
  VSIDS_INCREMENT,
} from '../src/kernel/layout';
import { doubleRegisters, doubles, Ints, ints, isAssigned, registers } from './memory';

const DECAY = 0.95;
const SLOW_DECAY = 0.99;
const RESCALE_ABOVE = 1e150;

function siftUp(variable: i32, from: i32): void {
  const activities = doubles(ACTIVITIES);
  const heap = ints(HEAP);
  const positions = ints(POSITIONS);
  const activity = activities[variable];
  let position = from;
  while (position > 1) {
    const parent = heap[position >> 1];
    if (activities[parent] >= activity) break;
    heap[position] = parent;
    positions[parent] = position;
    position >>= 1;
  }
  heap[position] = variable;
  positions[variable] = position;
}

function pop(): void {
  const activities = doubles(ACTIVITIES);
  const heap = ints(HEAP);
  const positions = ints(POSITIONS);
  const size = registers[HEAP_SIZE] - 1;
  const variable = heap[size + 1];
  positions[heap[1]] = 0;
  registers[HEAP_SIZE] = size;
  if (size === 0) return;
  const activity = activities[variable];
  let position = 1;
  for (let child = 2; child <= size; child = 2 * position) {
    if (child < size) child += i32(activities[heap[child + 1]] > activities[heap[child]]);
    const larger = heap[child];
    if (activities[larger] <= activity) break;
    heap[position] = larger;
    positions[larger] = position;
    position = child;
  }
  heap[position] = variable;
  positions[variable] = position;
}

export function insertInHeap(variable: i32): void {
  if (ints(POSITIONS)[variable] > 0) return;
  if (doubles(ACTIVITIES)[variable] > 0) {
    registers[HEAP_SIZE] += 1;
    siftUp(variable, registers[HEAP_SIZE]);
  } else {
    registers[HEAP_CURSOR] = min(registers[HEAP_CURSOR], variable);
  }
}

export function bumpActivity(variable: i32): void {
  const activities = doubles(ACTIVITIES);
  activities[variable] += doubleRegisters[VSIDS_INCREMENT];
  if (ints(POSITIONS)[variable] > 0) siftUp(variable, ints(POSITIONS)[variable]);
}

export function bumpActivities(variables: Ints, count: i32): void {
  for (let i = 0; i < count; i++) bumpActivity(variables[i]);
  doubleRegisters[VSIDS_INCREMENT] /= registers[HAS_LONG_MEMORY] ? SLOW_DECAY : DECAY;
  if (doubleRegisters[VSIDS_INCREMENT] < RESCALE_ABOVE) return;
  const activities = doubles(ACTIVITIES);
  for (let variable = 0; variable < registers[VARIABLE_COUNT]; variable++) {
    if (activities[variable] > 0) activities[variable] /= RESCALE_ABOVE;
  }
  doubleRegisters[VSIDS_INCREMENT] /= RESCALE_ABOVE;
}

export function mostActive(): i32 {
  for (; registers[HEAP_SIZE] > 0; pop()) {
    if (!isAssigned(ints(HEAP)[1])) return ints(HEAP)[1];
  }
  let variable = registers[HEAP_CURSOR];
  while (isAssigned(variable)) variable++;
  registers[HEAP_CURSOR] = variable;
  return variable;
}
