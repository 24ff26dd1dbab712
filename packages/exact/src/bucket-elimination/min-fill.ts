import {
  type Formula,
  type Meter,
  type Random,
  shapeOf,
  type Task,
  variableOf,
} from '@pincer/core';

/** A lookup in a set costs about as much as this many visits to a literal. */
const LOOKUP_WORK = 4;
const NONE = -1;

export interface EliminationOrder {
  readonly variables: number[];
  /** By variable: its neighbours at the time that it goes. */
  readonly scopes: number[][];
  readonly width: number;
  /** The entries of all tables together. */
  readonly entries: number;
}

/** Variables are neighbours if they share a clause. It gives up on more edges than the width allows. */
function* primalGraphOf(
  formula: Formula,
  width: number,
  meter: Meter,
): Task<Set<number>[] | undefined> {
  const { variableCount, clauseCount, starts, literals } = formula;
  const { longestHard, longestSoft } = shapeOf(formula);
  if (Math.max(longestHard, longestSoft) > width + 1) return undefined;
  const graph: Set<number>[] = [];
  while (graph.length < variableCount) {
    graph.push(new Set());
    if (meter.add(20)) yield meter.take();
  }
  let edges = 0;
  for (let clause = 0; clause < clauseCount; clause++) {
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const one = variableOf(literals[i]);
      for (let j = starts[clause]; j < i; j++) {
        const other = variableOf(literals[j]);
        if (graph[one].has(other)) continue;
        graph[one].add(other);
        graph[other].add(one);
        meter.add(4 * LOOKUP_WORK);
        edges++;
      }
      meter.add(1 + LOOKUP_WORK * (i - starts[clause]));
    }
    if (edges > width * variableCount) return undefined;
    if (meter.add(0)) yield meter.take();
  }
  return graph;
}

/** The variables with at most `width` neighbours, by the edges that their elimination would add. */
class FillQueue {
  private readonly fills: Int32Array;
  /** An entry is stale once its variable has another fill. */
  private readonly byFill: number[][];
  private least = 0;

  constructor(
    private readonly graph: readonly Set<number>[],
    private readonly width: number,
    private readonly meter: Meter,
  ) {
    this.fills = new Int32Array(graph.length).fill(NONE);
    this.byFill = Array.from({ length: 1 + (width * (width - 1)) / 2 }, () => []);
  }

  update(variable: number): void {
    const { graph, fills } = this;
    if (graph[variable].size > this.width) {
      fills[variable] = NONE;
      return;
    }
    const neighbours = [...graph[variable]];
    let fill = 0;
    for (let i = 0; i < neighbours.length; i++) {
      for (let j = 0; j < i; j++) if (!graph[neighbours[i]].has(neighbours[j])) fill++;
    }
    this.meter.add(20 + (LOOKUP_WORK * neighbours.length ** 2) / 2);
    if (fill !== fills[variable]) this.byFill[fill].push(variable);
    fills[variable] = fill;
    this.least = Math.min(this.least, fill);
  }

  /** One of those with the least fill, or `NONE`. */
  take(random: Random): number {
    for (; this.least < this.byFill.length; this.least++) {
      const list = this.byFill[this.least];
      while (list.length > 0) {
        const place = random.below(list.length);
        const variable = list[place];
        list[place] = list[list.length - 1];
        list.pop();
        if (this.fills[variable] !== this.least) continue;
        this.fills[variable] = NONE;
        return variable;
      }
    }
    return NONE;
  }
}

/** The min-fill heuristic, with ties broken at random. `undefined` if it cannot keep to the width. */
export function* orderByMinFill(
  formula: Formula,
  limit: number,
  random: Random,
  meter: Meter,
): Task<EliminationOrder | undefined> {
  const graph = yield* primalGraphOf(formula, limit, meter);
  if (!graph) return undefined;
  const queue = new FillQueue(graph, limit, meter);
  for (let variable = 0; variable < graph.length; variable++) {
    queue.update(variable);
    if (meter.add(1)) yield meter.take();
  }
  const order = {
    variables: [] as number[],
    scopes: new Array(graph.length),
    width: 0,
    entries: 0,
  };
  while (order.variables.length < graph.length) {
    const variable = queue.take(random);
    if (variable === NONE) return undefined;
    const scope = [...graph[variable]];
    order.variables.push(variable);
    order.scopes[variable] = scope;
    order.width = Math.max(order.width, scope.length);
    order.entries += 2 ** scope.length;
    for (const one of scope) {
      graph[one].delete(variable);
      for (const other of scope) if (other !== one) graph[one].add(other);
    }
    for (const one of scope) queue.update(one);
    if (meter.add(20 + 2 * LOOKUP_WORK * scope.length ** 2)) yield meter.take();
  }
  return order;
}
