import { type Assignment, type Circuit, type Formula, negate, type Task } from '@pincer/core';
import type { Engine } from '../engine/engine.js';
import { loadEngine } from '../engine/load.js';
import type { Edge } from './graph.js';
import { solveResidual } from './residual.js';

/** Turns a Hamiltonian cycle of a circuit's graph into a solution of the whole formula. */
export class CycleCompletion {
  private engine: Engine | undefined;

  constructor(
    private readonly formula: Formula,
    private readonly circuit: Circuit,
  ) {}

  /** Gives a solution that runs round the cycle, or else edges of which every solution uses one. */
  *complete(cycle: readonly number[]): Task<Assignment | Edge[]> {
    const { formula } = this;
    const { from, to, used } = this.circuit;
    const next = new Int32Array(cycle.length);
    for (const [place, vertex] of cycle.entries()) next[vertex] = cycle[(place + 1) % cycle.length];
    const idle: number[] = [];
    for (let arc = 0; arc < used.length; arc++) {
      if (next[from[arc]] !== to[arc] && next[to[arc]] !== from[arc]) idle.push(arc);
    }
    const unused = idle.map((arc) => negate(used[arc]));
    const edgesOf = (arcs: number[]): Edge[] => arcs.map((arc) => [from[arc], to[arc]]);
    if (formula.implied) return (yield* this.eitherWay(formula.implied, next)) ?? edgesOf(idle);
    this.engine ??= yield* loadEngine(formula);
    const { solver } = this.engine;
    if ((yield* solver.solve(unused)) === 'satisfiable') return this.engine.readModel();
    const core = new Set(solver.core);
    return edgesOf(idle.filter((_, i) => core.has(unused[i])));
  }

  /** An encoding may admit only one of a cycle's two directions. */
  private *eitherWay(implied: Formula, next: Int32Array): Task<Assignment | undefined> {
    const { formula } = this;
    const { from, to, used } = this.circuit;
    for (const [tails, heads] of [
      [from, to],
      [to, from],
    ]) {
      const units = Array.from(used, (literal, arc) =>
        next[tails[arc]] === heads[arc] ? literal : negate(literal),
      );
      const model = yield* solveResidual([implied, formula], implied.variableCount, units);
      if (model) return model.slice(0, formula.variableCount);
    }
    return undefined;
  }
}
