import { literalOf, Meter, negate, type Task } from '@pincer/core';
import type { Skeleton } from './forced-paths.js';
import type { Edge } from './graph.js';
import type { Subtours } from './subtours.js';

/** The part of an incremental SAT solver that subtour cuts need. `SatSolver` of `@pincer/sat` fits. */
export interface IncrementalSolver {
  readonly conflicts: number;
  addVariable(): number;
  addClause(literals: readonly number[]): void;
  solve(): Task<string>;
  isTrue(literal: number): boolean;
  /** Sets the values that the first variables try next. */
  suggest(assignment: Uint8Array): void;
}

/** Saying "at least two" outright takes literals in the square of the list's length. */
const LONGEST_SPELLED_OUT = 16;
/** Up to this many literals, a clause for each pair or triple is smaller than a counter. */
const DIRECT = 6;

function subsetsOf(items: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, i) =>
    subsetsOf(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]),
  );
}

/** A variable for each open edge, and two edges at each vertex. Models may have subtours. */
export class EdgeChoice {
  /** For each vertex, the literal of the edge to each of its open neighbours. */
  private readonly literals: Map<number, number>[];
  private readonly edges: { readonly u: number; readonly v: number; readonly literal: number }[] =
    [];

  constructor(
    private readonly solver: IncrementalSolver,
    private readonly skeleton: Skeleton,
  ) {
    this.literals = skeleton.open.map(() => new Map());
  }

  *addDegrees(): Task {
    const { solver, literals, skeleton } = this;
    for (const [u, neighbours] of skeleton.open.entries()) {
      for (const v of neighbours) {
        if (v < u) continue;
        const literal = literalOf(solver.addVariable());
        literals[u].set(v, literal);
        literals[v].set(u, literal);
        this.edges.push({ u, v, literal });
      }
      yield 20 * neighbours.size;
    }
    for (const path of skeleton.paths) {
      const isLone = path.length === 1;
      for (const end of isLone ? path : [path[0], path[path.length - 1]]) {
        const incident = [...literals[end].values()];
        this.exactly(isLone ? 2 : 1, incident);
        yield 200 * incident.length;
      }
    }
  }

  /**
   * Colours the vertices so that each chosen edge joins two colours, which forbids all odd subtours
   * at once. A Hamiltonian cycle can be coloured so, once one vertex is exempt if its length is odd.
   */
  *addParity(): Task {
    const { solver, skeleton } = this;
    const colours = skeleton.open.map(() => literalOf(solver.addVariable()));
    const exempt = colours.length % 2 === 1 ? 0 : -1;
    const differ = (u: number, v: number, unless: readonly number[]): void => {
      if (u === exempt || v === exempt) return;
      solver.addClause([...unless, colours[u], colours[v]]);
      solver.addClause([...unless, negate(colours[u]), negate(colours[v])]);
    };
    // The two colours can be swapped, so one vertex may have its colour fixed.
    solver.addClause([colours[1]]);
    const meter = new Meter();
    for (const { u, v, literal } of this.edges) {
      differ(u, v, [negate(literal)]);
      if (meter.add(24)) yield meter.take();
    }
    for (const path of skeleton.paths) {
      for (let i = 1; i < path.length; i++) differ(path[i - 1], path[i], []);
    }
  }

  readModel(subtours: Subtours): void {
    subtours.clear();
    for (const path of this.skeleton.paths) {
      for (let i = 1; i < path.length; i++) subtours.join(path[i - 1], path[i]);
    }
    for (const { u, v, literal } of this.edges)
      if (this.solver.isTrue(literal)) subtours.join(u, v);
    subtours.trace();
  }

  /** A Hamiltonian cycle leaves the vertices of each subtour, and comes back by another edge. */
  addCuts(subtours: Subtours): void {
    for (const cycle of subtours.cycles) {
      const crossing: number[] = [];
      for (const u of cycle) {
        for (const [v, literal] of this.literals[u])
          if (subtours.areApart(u, v)) crossing.push(literal);
      }
      this.atLeastTwo(crossing);
    }
  }

  /** None of the edges may be taken already. One that is not open is in no Hamiltonian cycle. */
  requireOneOf(edges: readonly Edge[]): void {
    this.solver.addClause(edges.flatMap(([u, v]) => this.literals[u].get(v) ?? []));
  }

  suggest(subtours: Subtours): void {
    this.solver.suggest(
      Uint8Array.from(this.edges, ({ u, v }) => (subtours.areJoined(u, v) ? 1 : 0)),
    );
  }

  /**
   * For a long list this says only "at least one". That is enough for a cut, which cycles cross an
   * even number of times.
   */
  private atLeastTwo(literals: readonly number[]): void {
    this.solver.addClause(literals);
    if (literals.length > LONGEST_SPELLED_OUT) return;
    for (const left of literals)
      this.solver.addClause(literals.filter((literal) => literal !== left));
  }

  private exactly(count: 1 | 2, literals: readonly number[]): void {
    if (count === 2) this.atLeastTwo(literals);
    else this.solver.addClause(literals);
    if (literals.length > DIRECT) this.exactlyByCounter(count, literals);
    else
      for (const group of subsetsOf(literals, count + 1)) this.solver.addClause(group.map(negate));
  }

  /** A sequential counter: `reached[j]` says that at least j of the literals so far are true. */
  private exactlyByCounter(count: number, literals: readonly number[]): void {
    const { solver } = this;
    const truth = literalOf(solver.addVariable());
    solver.addClause([truth]);
    let reached = [truth, ...new Array<number>(count).fill(negate(truth))];
    for (const literal of literals) {
      const before = reached;
      solver.addClause([negate(literal), negate(before[count])]);
      reached = [truth];
      for (let j = 1; j <= count; j++) {
        const now = literalOf(solver.addVariable());
        solver.addClause([negate(before[j]), now]);
        solver.addClause([negate(literal), negate(before[j - 1]), now]);
        solver.addClause([negate(now), before[j], literal]);
        solver.addClause([negate(now), before[j - 1]]);
        reached.push(now);
      }
    }
    solver.addClause([reached[count]]);
  }
}
