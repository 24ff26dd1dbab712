import { literalOf, type NodeBound, type SearchNode, type Task } from '@pincer/core';
import { ImplicationGraph } from './implication-graph.js';

/** Every completion breaks a clause of each cycle, and no weight is counted for two cycles. */
export class GreedyCycles implements NodeBound {
  readonly work = 0;
  private readonly graph: ImplicationGraph;
  private readonly weights: Float64Array;
  /** How many clauses the last cycle through each variable had, or `Infinity` if there was none. */
  private readonly sizes: Float64Array;

  constructor(private readonly node: SearchNode) {
    this.graph = new ImplicationGraph(node, 1);
    this.weights = new Float64Array(node.formula.clauseCount);
    this.sizes = new Float64Array(node.formula.variableCount);
  }

  bound(): number {
    return this.node.cost;
  }

  *tighten(cutoff: number): Task<number> {
    const { graph, sizes } = this;
    graph.build();
    graph.lengths.fill(1);
    this.weights.set(this.node.formula.weights);
    sizes.fill(0);
    let bound = this.node.cost;
    for (let smallest = 0, next = Infinity; smallest < Infinity; smallest = next) {
      next = Infinity;
      for (let variable = 0; variable < sizes.length; variable++) {
        while (sizes[variable] <= smallest && bound < cutoff) {
          const isFound = graph.findCycle(literalOf(variable), Infinity);
          sizes[variable] = isFound ? graph.cycleSize : Infinity;
          if (sizes[variable] <= smallest) bound += this.charge();
          if (graph.meter.add(0)) yield graph.meter.take();
        }
        if (bound < cutoff) next = Math.min(next, sizes[variable]);
      }
      graph.meter.add(sizes.length);
    }
    yield graph.meter.take();
    return bound;
  }

  private charge(): number {
    const { weights } = this;
    const { cycle, cycleSize, lengths } = this.graph;
    let least = Infinity;
    for (let i = 0; i < cycleSize; i++) least = Math.min(least, weights[cycle[i]]);
    for (let i = 0; i < cycleSize && least < Infinity; i++) {
      weights[cycle[i]] -= least;
      if (weights[cycle[i]] === 0) lengths[cycle[i]] = Infinity;
    }
    return least;
  }
}
