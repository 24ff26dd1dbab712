// Variable move-to-front: Biere and Fröhlich, "Evaluating CDCL Variable Scoring Schemes". The
// stamps rise from the oldest variable to the newest.
import { NEWER, NEWEST, NONE, OLDER, OLDEST, QUEUE_CURSOR, STAMPS } from '../src/kernel/layout';
import { Ints, ints, isAssigned, registers } from './memory';
import { sortByKey } from './sort';

const LAST_STAMP = (1 << 30) - 1;

/** A new variable comes last: those of an encoding mostly follow from the others. */
export function enqueue(variable: i32): void {
  const oldest = registers[OLDEST];
  ints(OLDER)[variable] = NONE;
  ints(NEWER)[variable] = oldest;
  if (oldest === NONE) {
    registers[NEWEST] = variable;
  } else {
    ints(OLDER)[oldest] = variable;
    ints(STAMPS)[variable] = ints(STAMPS)[oldest] - 1;
  }
  registers[OLDEST] = variable;
  if (registers[QUEUE_CURSOR] === NONE) registers[QUEUE_CURSOR] = variable;
}

function renumber(): void {
  let stamp = 0;
  for (let v = registers[NEWEST]; v !== NONE; v = ints(OLDER)[v]) ints(STAMPS)[v] = stamp--;
}

export function moveToFront(variable: i32): void {
  const older = ints(OLDER);
  const newer = ints(NEWER);
  const stamps = ints(STAMPS);
  const newest = registers[NEWEST];
  registers[QUEUE_CURSOR] = variable;
  if (variable === newest) return;
  if (stamps[newest] === LAST_STAMP) renumber();
  older[newer[variable]] = older[variable];
  if (variable === registers[OLDEST]) registers[OLDEST] = newer[variable];
  else newer[older[variable]] = newer[variable];
  older[variable] = newest;
  newer[variable] = NONE;
  newer[newest] = variable;
  stamps[variable] = stamps[newest] + 1;
  registers[NEWEST] = variable;
}

/** They keep their order among themselves. Both arrays are overwritten. */
export function moveAllToFront(variables: Ints, spare: Ints, count: i32): void {
  const sorted = sortByKey(variables, spare, count, ints(STAMPS));
  for (let i = 0; i < count; i++) moveToFront(sorted[i]);
}

export function returnToQueue(variable: i32): void {
  const stamps = ints(STAMPS);
  if (stamps[variable] > stamps[registers[QUEUE_CURSOR]]) registers[QUEUE_CURSOR] = variable;
}

export function newestOpen(): i32 {
  const older = ints(OLDER);
  let variable = registers[QUEUE_CURSOR];
  while (isAssigned(variable)) variable = older[variable];
  registers[QUEUE_CURSOR] = variable;
  return variable;
}
