import { literalOf, negate } from '@pincer/core';
import type { ClauseSink } from './sink.js';
import type { Columns, Comparator } from './watchdog.js';

const CLAUSES_PER_ADDER = 7;

export function estimateAdders(columns: Columns): number {
  return CLAUSES_PER_ADDER * columns.reduce((sum, { length }) => sum + length, 0);
}

/** Forces low + 2·carry to be at least the number of true inputs, of which there are 2 or 3. */
function addBits(sink: ClauseSink, inputs: readonly number[]): [low: number, carry: number] {
  const low = literalOf(sink.addVariable());
  const carry = literalOf(sink.addVariable());
  const negated = inputs.map(negate);
  negated.forEach((one, i) => {
    sink.addClause([low, carry, one]);
    for (const other of negated.slice(0, i)) sink.addClause([carry, one, other]);
  });
  if (inputs.length === 3) sink.addClause([low, ...negated]);
  return [low, carry];
}

/**
 * Sums the columns to a binary number that is at least the true sum, and can equal it. It
 * propagates little, but its size is linear in the bits of the weights.
 */
export function* encodeAdders(sink: ClauseSink, columns: Columns): Generator<void, Comparator> {
  const bits: (number | undefined)[] = [];
  let carries: number[] = [];
  while (bits.length < columns.length || carries.length > 0) {
    const queue = carries.concat(columns[bits.length] ?? []);
    carries = [];
    let next = 0;
    while (queue.length - next > 1) {
      const inputs = queue.slice(next, next + 3);
      next += inputs.length;
      const [low, carry] = addBits(sink, inputs);
      queue.push(low);
      carries.push(carry);
      yield;
    }
    bits.push(queue[next]);
  }
  return (bound) => {
    if (bound >> BigInt(bits.length) > 0n) return [];
    const guard = literalOf(sink.addVariable());
    // The sum is greater when it has a 1 over a 0 of the bound, and all the bound's higher 1s.
    const higher = [negate(guard)];
    for (let j = bits.length - 1; j >= 0; j--) {
      const bit = bits[j];
      const isSet = ((bound >> BigInt(j)) & 1n) === 1n;
      if (bit === undefined) {
        if (isSet) break;
      } else if (isSet) higher.push(negate(bit));
      else sink.addClause([...higher, negate(bit)]);
    }
    return [guard];
  };
}
