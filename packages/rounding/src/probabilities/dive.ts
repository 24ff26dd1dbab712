import { type Brancher, type Engine, loadEngine } from '@pincer/constraints';
import {
  type Assignment,
  type Context,
  isSpent,
  literalOf,
  rangesOf,
  readColumns,
  SLICE,
  type Task,
  writeColumns,
} from '@pincer/core';

/** After this many conflicts, the engine's own order of decisions serves better than the dive's. */
const DIVING_CONFLICTS = 100;

/** Fixes the columns in order, each as near to its target as propagation has left room for. */
class Dive implements Brancher {
  private next = 0;
  private conflicts = 0;

  constructor(
    private readonly engine: Engine,
    private readonly order: Int32Array,
    private readonly targets: Float64Array,
  ) {}

  decide(): number | undefined {
    const { engine, order } = this;
    if (engine.solver.conflicts > DIVING_CONFLICTS) return undefined;
    if (engine.solver.conflicts > this.conflicts) this.next = 0;
    this.conflicts = engine.solver.conflicts;
    for (; this.next < order.length; this.next++) {
      const literal = this.stepTowards(order[this.next]);
      engine.meter.add(1);
      if (literal !== undefined) return literal;
    }
    return undefined;
  }

  private stepTowards(column: number): number | undefined {
    const { domains, literals, ranges } = this.engine;
    if (ranges[column] === 1) {
      const literal = literalOf(column, this.targets[column] === 0);
      return domains.isTrue(literal) || domains.isFalse(literal) ? undefined : literal;
    }
    const integer = this.engine.integerOf(column);
    const [lower, upper] = [domains.lower(integer), domains.upper(integer)];
    if (lower === upper) return undefined;
    const target = Math.min(this.targets[column], upper);
    return target > lower ? literals.atLeast(integer, target) : literals.atMost(integer, lower);
  }
}

export function* round(
  context: Context,
  probabilities: Float64Array,
  conflicts: number,
): Task<Assignment> {
  const ranges = rangesOf(context.formula);
  const values = readColumns(ranges, probabilities);
  const targets = values.map((value, column) => Math.min(ranges[column], Math.round(value)));
  const doubts = values.map((value, column) => Math.abs(value - targets[column]));
  const columns = Int32Array.from(ranges.keys()).filter((column) => ranges[column] > 0);
  const order = columns.sort((a, b) => doubts[a] - doubts[b] || values[b] - values[a]);
  const assignment = writeColumns(ranges, targets, new Uint8Array(ranges.length));
  yield 20 * order.length;
  const engine = yield* loadEngine(context.formula);
  engine.preferValues(targets);
  engine.branching.brancher = new Dive(engine, order, targets);
  while (!isSpent(context.remaining) && engine.solver.conflicts <= conflicts) {
    const answer = yield* engine.solver.solve([], { work: 10 * SLICE });
    if (answer === 'satisfiable') return engine.readModel(assignment);
    if (answer !== 'unsatisfiable') continue;
    context.prove('infeasible');
    break;
  }
  return assignment;
}
