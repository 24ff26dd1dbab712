import { type NodeBound, type SearchNode, SLICE, shapeOf, type Task } from '@pincer/core';
import { InconsistentSubsets } from './inconsistent-subsets.js';
import { InferenceRules } from './inference-rules.js';
import { NONE, NodeFormula } from './node-formula.js';
import { Scores } from './scores.js';
import { Snapshots } from './snapshots.js';

export interface Recipe {
  /** After the rewrites that descendants keep: one sweep for cycles up to each of these lengths. */
  readonly cycleLengths: readonly number[];
  readonly findsSubsets: boolean;
}

/** Longer cycles would leave a node's descendants with too many ternary clauses. */
const LONGEST_KEPT_CYCLE = 3;
/** A visit here follows a link and takes a branch that is hard to predict. */
const WORK_PER_VISIT = 3;
/** What `bound` may spend on each of its two phases. `tighten` does the rest. */
const CHEAP_VISITS = 2 * SLICE;
/** Weights of many sizes can be shaved a little at a time for very long, so a node has a limit. */
const MOST_PASSES = 2000;

/** The bound is the constant of a formula whose cost is nowhere above that of the node. */
export class RewritingBound implements NodeBound {
  work = 0;
  private readonly formula: NodeFormula;
  private readonly snapshots: Snapshots;
  private readonly rules: InferenceRules;
  private readonly scores: Scores;
  private readonly subsets: InconsistentSubsets | undefined;
  private readonly forcedLiterals: Int32Array;
  private forcedCount = 0;
  private sweep = 0;
  private isFinished = true;

  constructor(
    private readonly node: SearchNode,
    private readonly recipe: Recipe,
  ) {
    this.formula = new NodeFormula(node.formula);
    this.snapshots = new Snapshots(node, this.formula);
    // Eager chains cost more, and gain only what the subsets would find anyway.
    this.rules = new InferenceRules(this.formula, !recipe.findsSubsets);
    this.scores = new Scores(this.formula, Math.max(1, shapeOf(node.formula).heaviest));
    this.subsets = recipe.findsSubsets
      ? new InconsistentSubsets(this.formula, this.scores)
      : undefined;
    this.forcedLiterals = new Int32Array(2 * node.formula.variableCount);
  }

  private get visits(): number {
    return this.rules.work + (this.subsets?.work ?? 0);
  }

  bound(cutoff: number): number {
    const { formula, rules } = this;
    this.forcedCount = 0;
    this.isFinished = true;
    this.subsets?.reset();
    rules.reset();
    const size = this.snapshots.load();
    rules.beginSweep(LONGEST_KEPT_CYCLE);
    rules.advance(cutoff, CHEAP_VISITS);
    if (formula.constant < cutoff) {
      this.snapshots.save();
      this.scores.measure();
      if (!this.node.rounded) this.forceDominant();
      this.sweep = 0;
      rules.beginSweep(this.recipe.cycleLengths[0] ?? 0);
      this.advance(cutoff, CHEAP_VISITS);
    }
    this.work = WORK_PER_VISIT * (2 * size + this.visits);
    return formula.constant;
  }

  *tighten(cutoff: number): Task<number> {
    const mostVisits = MOST_PASSES * this.node.formula.literals.length;
    while (!this.isFinished && this.visits < mostVisits) {
      const before = this.visits;
      this.advance(cutoff, SLICE / WORK_PER_VISIT);
      yield WORK_PER_VISIT * (this.visits - before);
    }
    return this.formula.constant;
  }

  forced(): number {
    return this.forcedCount > 0 ? this.forcedLiterals[--this.forcedCount] : NONE;
  }

  branch(): number {
    return this.scores.choose();
  }

  retract(size: number): void {
    this.snapshots.retract(size);
  }

  private advance(cutoff: number, visits: number): void {
    const { rules, subsets } = this;
    const { cycleLengths } = this.recipe;
    const rulesLimit = rules.work + visits;
    this.isFinished = false;
    while (this.sweep < cycleLengths.length) {
      if (!rules.advance(cutoff, rulesLimit)) return;
      if (++this.sweep < cycleLengths.length) rules.beginSweep(cycleLengths[this.sweep]);
    }
    this.isFinished = subsets?.advance(cutoff, subsets.work + visits) ?? true;
    if (subsets && this.isFinished && this.formula.constant < cutoff) {
      this.forcedCount = subsets.listHardened(cutoff, this.forcedLiterals, this.forcedCount);
    }
  }

  private forceDominant(): void {
    const { variables, variableCount } = this.formula;
    for (let i = 0; i < variableCount; i++) {
      const literal = this.scores.dominant(variables[i]);
      if (literal !== NONE) this.forcedLiterals[this.forcedCount++] = literal;
    }
  }
}
