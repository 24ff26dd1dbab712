import type { Assignment, Random } from '@pincer/core';

const BITS_IN_DRAW = 32;

/** Overwrites `values` with fair coin tosses. */
export function randomize(values: Assignment, random: Random): Assignment {
  let bits = 0;
  for (let variable = 0; variable < values.length; variable++) {
    if (variable % BITS_IN_DRAW === 0) bits = random.bits();
    values[variable] = bits & 1;
    bits >>= 1;
  }
  return values;
}
