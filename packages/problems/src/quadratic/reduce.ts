import { type Assignment, literalOf, negate, type Task } from '@pincer/core';
import { clauseProblem } from '../clauses/clause-problem.js';
import { ClauseCollector } from '../clauses/exact-clauses.js';
import { type Graph, mergeParallels } from '../graphs/graph.js';
import { isPause } from '../input/pause.js';
import type { TracedProblem } from '../origin.js';
import { add, isNegative, magnitude, opposite, type Weight } from '../weight.js';

export type QuadraticKind = 'maxcut' | 'dicut' | 'qubo' | 'ising';

/** Turns a sum to be minimised into soft clauses of positive weight and at most two literals. */
class Terms {
  readonly collector: ClauseCollector;
  constant: Weight = 0;
  private readonly linear: Weight[];

  constructor(variableCount: number) {
    this.collector = new ClauseCollector(variableCount);
    this.linear = new Array(variableCount).fill(0);
  }

  /** Adds weight·xᵢ. */
  addLinear(i: number, weight: Weight): void {
    this.linear[i] = add(this.linear[i], weight);
  }

  /** Adds weight·xᵢ·xⱼ. A negative one is written as weight·xᵢ + |weight|·xᵢ·(1 − xⱼ). */
  addProduct(i: number, j: number, weight: Weight): void {
    if (isNegative(weight)) this.addLinear(i, weight);
    const clause = [literalOf(i, true), literalOf(j, !isNegative(weight))];
    this.collector.addSoft(clause, magnitude(weight));
  }

  /** Adds weight·[xᵢ ≠ xⱼ]. A negative one is written as weight + |weight|·[xᵢ = xⱼ]. */
  addDifference(i: number, j: number, weight: Weight): void {
    if (isNegative(weight)) this.constant = add(this.constant, weight);
    const clause = [literalOf(i), literalOf(j, !isNegative(weight))];
    this.collector.addSoft(clause, magnitude(weight));
    this.collector.addSoft(clause.map(negate), magnitude(weight));
  }

  *flushLinear(): Task {
    for (const [i, weight] of this.linear.entries()) {
      if (isNegative(weight)) this.constant = add(this.constant, weight);
      if (weight !== 0)
        this.collector.addSoft([literalOf(i, !isNegative(weight))], magnitude(weight));
      if (isPause(i)) yield 0;
    }
  }
}

type EdgeRule = (terms: Terms, i: number, j: number, weight: Weight) => void;

/** What one edge adds to the sum. A cut is maximised, so its opposite is what is added. */
const EDGE_RULES: Record<QuadraticKind, EdgeRule> = {
  maxcut(terms, i, j, weight) {
    if (i !== j) terms.addDifference(i, j, opposite(weight));
  },
  // An arc counts when it leads from side 1 to side 0: xᵢ − xᵢ·xⱼ.
  dicut(terms, i, j, weight) {
    if (i === j) return;
    terms.addLinear(i, opposite(weight));
    terms.addProduct(i, j, weight);
  },
  qubo(terms, i, j, weight) {
    if (i === j) terms.addLinear(i, weight);
    else terms.addProduct(i, j, weight);
  },
  // With s = 2x − 1, a field is 2h·x − h, and a coupling is J − 2J·[xᵢ ≠ xⱼ].
  ising(terms, i, j, weight) {
    const twice = add(weight, weight);
    terms.constant = add(terms.constant, i === j ? opposite(weight) : weight);
    if (i === j) terms.addLinear(i, twice);
    else terms.addDifference(i, j, opposite(twice));
  },
};

function describe(kind: QuadraticKind, graph: Graph, digits: Assignment): Record<string, unknown> {
  const names = graph.names ? { names: graph.names } : {};
  if (kind === 'qubo') return names;
  if (kind === 'ising') return { ...names, spins: Array.from(digits, (digit) => 2 * digit - 1) };
  const sides: (string | number)[][] = [[], []];
  for (const [vertex, digit] of digits.entries()) sides[digit].push(graph.labelOf(vertex));
  return { ...names, sides };
}

/** For a QUBO or an Ising problem, which by default is minimised and has no constant. */
interface Goal {
  readonly maximize?: boolean;
  readonly offset?: Weight;
}

/** For `qubo`, the weight of an edge is the whole coefficient of xᵢ·xⱼ. */
export function* quadraticProblem(
  kind: QuadraticKind,
  given: Graph,
  { maximize = false, offset = 0 }: Goal = {},
): Task<TracedProblem> {
  const graph = yield* mergeParallels(given, kind === 'dicut');
  const terms = new Terms(graph.vertexCount);
  for (const [edge, weight] of graph.weights.entries()) {
    EDGE_RULES[kind](terms, graph.from[edge], graph.to[edge], maximize ? opposite(weight) : weight);
    if (isPause(edge)) yield 0;
  }
  yield* terms.flushLinear();
  const { collector, constant } = terms;
  const isMaximized = maximize || kind === 'maxcut' || kind === 'dicut';
  collector.sense = isMaximized ? 'maximize' : 'minimize';
  collector.offset = add(offset, isMaximized ? opposite(constant) : constant);
  const problem = yield* clauseProblem(collector.finish());
  return {
    ...problem,
    kind,
    names: graph.names,
    origin: { ...problem.origin, graph, hasOwnGoal: maximize || offset !== 0 },
    describe: (assignment) => describe(kind, graph, assignment),
  };
}
