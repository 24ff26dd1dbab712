import type { Context, Formula } from '@pincer/core';

export function lengthOf({ starts }: Formula, clause: number): number {
  return starts[clause + 1] - starts[clause];
}

export function hasRoom(context: Context): boolean {
  const { work, seconds } = context.remaining;
  return work > 0 && seconds > 0;
}
