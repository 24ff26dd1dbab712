import { variableOf } from '@pincer/core';
import type { Domains } from '../engine/domains.js';
import type { Rows } from './rows.js';

/**
 * Adds to the reason terms of the row that took more than `room` beyond their values at level 0,
 * and returns its work. It takes the heaviest literals, and spends any excess on weaker bounds.
 */
export function explainRow(
  { reason, integers, trail }: Domains,
  { starts, middles, keys, weights }: Rows,
  row: number,
  skipped: number,
  room: number,
): number {
  const { rootLowers } = integers;
  const { levels } = trail;
  const middle = middles[row];
  const end = starts[row + 1];
  let excess = -room - 1;
  for (let term = middle; term < end; term++) {
    if (term === skipped) continue;
    excess += weights[term] * (reason.lowerThen(keys[term]) - rootLowers[keys[term]]);
  }
  let next = starts[row];
  for (; next < middle && excess < 0; next++) {
    const literal = keys[next];
    if (next === skipped || !reason.wasTrue(literal) || levels[variableOf(literal)] === 0) continue;
    reason.addLiteral(literal);
    excess += weights[next];
  }
  for (let term = end - 1; term >= middle; term--) {
    if (term === skipped) continue;
    const integer = keys[term];
    const gain = reason.lowerThen(integer) - rootLowers[integer];
    if (gain === 0) continue;
    const given = Math.min(gain, Math.floor(excess / weights[term]));
    excess -= given * weights[term];
    if (given < gain) reason.addAtLeast(integer, rootLowers[integer] + gain - given);
  }
  return 4 + ((next - starts[row]) >> 1) + 3 * (end - middle);
}
