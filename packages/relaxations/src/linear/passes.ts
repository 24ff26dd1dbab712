import type { Formula } from '@pincer/core';

export function lengthOf({ starts }: Formula, clause: number): number {
  return starts[clause + 1] - starts[clause];
}
