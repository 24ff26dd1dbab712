import type { Definition, Multiple, ProofLog } from '@pincer/core';
import type { Totalizer } from '@pincer/sat';

interface Node {
  readonly inputs: readonly number[];
  /** Entry i says that output i is true just when more than i inputs are. A leaf needs none. */
  readonly outputs: Definition[];
}

/** Defines the outputs of totalizers by their inputs, and derives the encoding's clauses. */
export class TotalizerProof {
  private readonly nodes = new Map<Totalizer, Node>();

  constructor(private readonly log: ProofLog) {}

  /** Logs the outputs that the totalizer has gained, and returns the definitions of all. */
  catchUp(totalizer: Totalizer): readonly Definition[] {
    return this.nodeOf(totalizer).outputs;
  }

  private nodeOf(totalizer: Totalizer): Node {
    const { halves, outputs } = totalizer;
    if (!halves) return { inputs: outputs, outputs: [] };
    const known = this.nodes.get(totalizer);
    if (known?.outputs.length === outputs.length) return known;
    const [left, right] = halves.map((half) => this.nodeOf(half));
    const node = known ?? { inputs: left.inputs.concat(right.inputs), outputs: [] };
    this.nodes.set(totalizer, node);
    for (let total = node.outputs.length + 1; total <= outputs.length; total++) {
      const definition = this.log.define(outputs[total - 1], node.inputs, total);
      node.outputs.push(definition);
      const most = Math.min(total, left.inputs.length);
      for (let i = Math.max(0, total - right.inputs.length); i <= most; i++) {
        this.deriveClause(definition, [left, i], [right, total - i]);
      }
    }
    return node;
  }

  /**
   * "With i true inputs on the left and j on the right, there are i + j." The inputs cancel in the
   * sum of the three definitions, and dividing what is left gives the clause.
   */
  private deriveClause(sum: Definition, ...sides: [node: Node, count: number][]): void {
    const parts: Multiple[] = [[sum.impliedBy, 1n]];
    let axioms: readonly number[] = [];
    let size = 0;
    for (const [{ inputs, outputs }, count] of sides) {
      if (count === 0) axioms = inputs;
      else if (inputs.length > 1) parts.push([outputs[count - 1].implies, 1n]);
      size += inputs.length;
    }
    this.log.combine(parts, size, axioms);
  }
}
