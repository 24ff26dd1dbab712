import { NONE, type NodeFormula } from './node-formula.js';

/** The trees that a breadth-first search grows along a formula's binary clauses. */
export class ImplicationForest {
  work = 0;
  protected readonly queue: Int32Array;
  /** For each literal: the root of its tree (`NONE` if unreached), and its last step. */
  protected readonly roots: Int32Array;
  protected readonly parents: Int32Array;
  protected readonly edges: Int32Array;

  constructor(protected readonly formula: NodeFormula) {
    this.queue = new Int32Array(formula.firstClause);
    this.roots = new Int32Array(formula.firstClause).fill(NONE);
    this.parents = new Int32Array(formula.firstClause);
    this.edges = new Int32Array(formula.firstClause);
  }
}
