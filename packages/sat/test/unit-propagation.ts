import { negate } from '@pincer/core';

/** A plain unit propagator that shares no code with the solver. */
export class UnitPropagation {
  private readonly clausesWith = new Map<number, number[][]>();
  private readonly units: number[] = [];

  addClause(literals: ArrayLike<number>) {
    const clause = [...new Set(Array.from(literals))];
    if (clause.length === 1) this.units.push(clause[0]);
    for (const literal of clause) {
      if (!this.clausesWith.has(literal)) this.clausesWith.set(literal, []);
      this.clausesWith.get(literal)?.push(clause);
    }
  }

  /** Removes one copy of a clause, and says whether there was one. */
  removeClause(literals: ArrayLike<number>) {
    const wanted = new Set(Array.from(literals));
    const clause = this.clausesWith
      .get(literals[0])
      ?.find((one) => one.length === wanted.size && one.every((literal) => wanted.has(literal)));
    for (const literal of clause ?? []) {
      const list = this.clausesWith.get(literal) ?? [];
      list.splice(list.indexOf(clause), 1);
    }
    return clause !== undefined;
  }

  /** All that follows from the literals, or `undefined` on a conflict. */
  closure(literals: readonly number[]) {
    const held = new Set([...literals, ...this.units]);
    for (const literal of held) {
      if (held.has(negate(literal))) return undefined;
      for (const clause of this.clausesWith.get(negate(literal)) ?? []) {
        const open = clause.filter((other) => !held.has(negate(other)));
        if (open.length === 0) return undefined;
        if (open.length === 1) held.add(open[0]);
      }
    }
    return held;
  }

  /** Reverse unit propagation. */
  implies(clause: readonly number[]) {
    return this.closure(clause.map(negate)) === undefined;
  }
}
