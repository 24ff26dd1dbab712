import type { LpSize } from '@pincer/core';

const CALL_WORK = 20_000;

export function iterationWork({ columns, rows, entries }: LpSize): number {
  return 500 + 2 * (rows + columns) + entries / 4;
}

export function setupWork({ columns, rows, entries }: LpSize): number {
  return CALL_WORK + 10 * (rows + columns + entries);
}
