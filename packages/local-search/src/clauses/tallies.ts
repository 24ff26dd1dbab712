import { type Assignment, type Formula, isTrue, variableOf } from '@pincer/core';

/**
 * Writes two numbers for each clause of a range: how many of its literals are true, and the XOR of
 * their variables. When one literal is true, the XOR names this critical variable with no search.
 */
export function tallyClauses(
  { starts, literals }: Formula,
  values: Assignment,
  tallies: Int32Array,
  from: number,
  to: number,
): void {
  for (let clause = from; clause < to; clause++) {
    let trueCount = 0;
    let trueVariables = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      if (!isTrue(values, literals[i])) continue;
      trueCount++;
      trueVariables ^= variableOf(literals[i]);
    }
    tallies[2 * clause] = trueCount;
    tallies[2 * clause + 1] = trueVariables;
  }
}
