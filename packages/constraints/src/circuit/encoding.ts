import { type Circuit, digitCountOf, literalOf, negate, type Task } from '@pincer/core';
import type { ClauseWriter } from '../encoding/clause-writer.js';
import { encodeAtMost } from '../linear/encoding.js';

/** One used arc has each vertex at this end. */
function* encodeDegrees(writer: ClauseWriter, circuit: Circuit, ends: Int32Array): Task {
  const arcs = Array.from({ length: circuit.vertexCount }, (): number[] => []);
  for (const [arc, vertex] of ends.entries()) arcs[vertex].push(circuit.used[arc]);
  for (const literals of arcs) {
    writer.addClause(writer.unless(circuit.guard).concat(literals));
    const terms = literals.map((literal) => ({ literal, weight: 1n }));
    yield* encodeAtMost(writer, terms, 1n, circuit.guard);
    if (writer.meter.add(literals.length)) yield writer.meter.take();
  }
}

/** The digits of one more than a binary number, with the last carry dropped. */
function increment(writer: ClauseWriter, digits: readonly number[]): number[] {
  let carry = digits[0];
  return digits.map((digit, place) => {
    if (place === 0) return negate(digit);
    const [sum, next] = [literalOf(writer.addVariable()), literalOf(writer.addVariable())];
    writer.addClause([negate(sum), digit, carry]);
    writer.addClause([negate(sum), negate(next)]);
    writer.addClause([sum, next, negate(digit)]);
    writer.addClause([sum, next, negate(carry)]);
    writer.addClause([next, negate(digit), negate(carry)]);
    writer.addClause([negate(next), digit]);
    writer.addClause([negate(next), carry]);
    carry = next;
    return sum;
  });
}

/**
 * Each vertex has a binary position, and each used arc adds one to it, unless it enters vertex 0.
 * A cycle that misses vertex 0 is shorter than the positions' period, so it cannot close.
 */
export function* encodeCircuit(writer: ClauseWriter, circuit: Circuit): Task {
  const { vertexCount, from, to, used, guard } = circuit;
  yield* encodeDegrees(writer, circuit, from);
  yield* encodeDegrees(writer, circuit, to);
  if (vertexCount < 2) return;
  const length = digitCountOf(vertexCount - 1);
  const positions: number[][] = [];
  const successors: number[][] = [];
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    positions.push(Array.from({ length }, () => literalOf(writer.addVariable())));
    successors.push(increment(writer, positions[vertex]));
    if (writer.meter.add(length)) yield writer.meter.take();
  }
  for (const digit of positions[0]) writer.addClause([negate(digit)]);
  for (let arc = 0; arc < used.length; arc++) {
    const unused = writer.unless(guard, used[arc]);
    if (from[arc] === to[arc]) writer.addClause(unused);
    if (from[arc] === to[arc] || to[arc] === 0) continue;
    successors[from[arc]].forEach((digit, place) => {
      const same = positions[to[arc]][place];
      writer.addClause([...unused, negate(digit), same]);
      writer.addClause([...unused, digit, negate(same)]);
    });
    if (writer.meter.add(length)) yield writer.meter.take();
  }
}
