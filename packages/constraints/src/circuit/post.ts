import { type Circuit, isNegated, negate, type Task, variableOf } from '@pincer/core';
import type { Engine } from '../engine/engine.js';
import { Sum } from '../linear/sum.js';
import { Subtours } from './subtours.js';

function* groupArcs({ meter }: Engine, ends: Int32Array, vertexCount: number): Task<number[][]> {
  const arcs = Array.from({ length: vertexCount }, (): number[] => []);
  for (let arc = 0; arc < ends.length; arc++) {
    arcs[ends[arc]].push(arc);
    if (meter.add(2)) yield meter.take();
  }
  return arcs;
}

export function* postCircuit(engine: Engine, constraints: readonly Circuit[]): Task {
  const { domains, meter, solver } = engine;
  for (const circuit of constraints) {
    const { vertexCount, from, to, used } = circuit;
    const guard = engine.condition(circuit.guard);
    const leaving = yield* groupArcs(engine, from, vertexCount);
    const entering = yield* groupArcs(engine, to, vertexCount);
    for (let arc = 0; arc < used.length && vertexCount > 1; arc++) {
      if (from[arc] === to[arc]) solver.addClause([negate(guard), negate(used[arc])]);
    }
    for (const arcs of leaving.concat(entering)) {
      const open = arcs.map((arc) => used[arc]).filter((literal) => !domains.isFalse(literal));
      const degree = new Sum(engine);
      for (const literal of open) degree.addLiteral(literal, 1);
      degree.atMost(1, guard).atLeast(1, guard);
      // The cost can then count the cheapest arc that is left at each vertex.
      const isChoice =
        domains.isTrue(guard) && !open.some(isNegated) && new Set(open).size === open.length;
      if (isChoice) engine.choices.add(Int32Array.from(open, variableOf));
      if (meter.add(5 * arcs.length)) yield meter.take();
    }
    new Subtours(engine, circuit, leaving, guard);
  }
}
