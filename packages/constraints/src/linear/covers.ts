import type { IntStack } from '@pincer/sat';
import type { Terms } from './terms.js';

/**
 * Lists the minimal covers of a row of literals by falling weight: the sets that weigh more than the
 * slack. The row holds when none is all true. Each is written as its size and then its literals.
 * Returns false, having written part, if they take more than `limit` literals.
 */
export function listCovers(
  { keys, weights, size, totalSpan }: Terms,
  slack: number,
  limit: number,
  covers: IntStack,
): boolean {
  const chosen: number[] = [];
  /** For each chosen term, the weight of all those after it. */
  const rests: number[] = [];
  let room = slack;
  let rest = totalSpan;
  let written = 0;
  covers.size = 0;
  for (let next = 0; ; next++) {
    while (next === size || rest <= room) {
      if (chosen.length === 0) return true;
      next = (chosen.pop() as number) + 1;
      rest = rests.pop() as number;
      room += weights[next - 1];
    }
    rest -= weights[next];
    if (weights[next] <= room) {
      chosen.push(next);
      rests.push(rest);
      room -= weights[next];
      continue;
    }
    // The last is the lightest, and the others fit without it, so the cover is minimal.
    written += chosen.length + 1;
    if (written > limit) return false;
    covers.push(chosen.length + 1);
    for (const term of chosen) covers.push(keys[term]);
    covers.push(keys[next]);
  }
}
