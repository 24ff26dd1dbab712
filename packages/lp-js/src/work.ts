import type { LpSize } from '@pincer/core';

/** The library cannot resume, and beyond this size one solve may take many seconds. */
export const MOST_ROWS_AND_COLUMNS = 400;

export function setupWork(size: number): number {
  return 30_000 + 2000 * size;
}

export function estimateWork({ columns, rows }: LpSize): number {
  const size = columns + rows;
  // The tableau is dense, and both the program and its dual are solved from the start.
  return size > MOST_ROWS_AND_COLUMNS ? Infinity : setupWork(size) + size ** 3 / 2;
}
