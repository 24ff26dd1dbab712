import {
  type Assignment,
  exactWeight,
  type Formula,
  FormulaBuilder,
  isNegated,
  isTrue,
  literalOf,
  occurrencesOf,
  type Random,
  variableOf,
} from '@pincer/core';

/** Growing stops here, since each variable of an enormous clause may read all of that clause. */
const MOST_WORK = 2_000_000;
const FAVOUR = 3n;

/** Some variables to free, while the rest keep the values of a solution. */
export class Neighbourhood {
  readonly variables: number[] = [];
  /** The literals looked at so far. */
  work = 0;
  /** For each free variable, 1 more than its place in `variables`. */
  private readonly places: Int32Array;
  private readonly isListed: Uint8Array;
  /** The clauses that hold a free variable, and that no fixed one satisfies. */
  private readonly open: number[] = [];

  constructor(
    private readonly formula: Formula,
    private readonly solution: Assignment,
  ) {
    this.places = new Int32Array(formula.variableCount);
    this.isListed = new Uint8Array(formula.clauseCount);
  }

  /**
   * Frees the variables of a clause, then those that could mend the clauses which flipping these
   * would break, and so on, until `size` are free or nothing more is linked.
   */
  grow(seedClause: number, size: number, random: Random): void {
    const { starts, literals } = this.formula;
    const frontier = [...literals.subarray(starts[seedClause], starts[seedClause + 1])];
    while (frontier.length > 0 && this.variables.length < size && this.work < MOST_WORK) {
      const pick = random.below(frontier.length);
      const variable = variableOf(frontier[pick]);
      frontier[pick] = frontier[frontier.length - 1];
      frontier.pop();
      if (this.places[variable] > 0) continue;
      const opened = this.open.length;
      this.free(variable);
      for (let k = opened; k < this.open.length; k++) {
        for (let i = starts[this.open[k]]; i < starts[this.open[k] + 1]; i++) {
          if (this.places[variableOf(literals[i])] === 0) frontier.push(literals[i]);
        }
      }
    }
  }

  /** Frees these variables, or as many as there is time for, from a random one on. */
  freeAll(variables: readonly number[], random: Random): void {
    const first = Math.floor(random.float() * variables.length);
    for (let i = 0; i < variables.length && this.work < MOST_WORK; i++) {
      this.free(variables[(first + i) % variables.length]);
    }
  }

  /**
   * Adds the clauses on the free variables, whose cost is the whole cost less a constant. A
   * `favoured` soft clause weighs `FAVOUR` times as much.
   */
  restrict(
    builder: FormulaBuilder = new FormulaBuilder(this.variables.length),
    favoured = -1,
  ): Formula {
    const { formula, places } = this;
    const { starts, literals } = formula;
    const kept: number[] = [];
    for (const clause of this.open) {
      let length = 0;
      for (let i = starts[clause]; i < starts[clause + 1]; i++) {
        const place = places[variableOf(literals[i])];
        if (place > 0) kept[length++] = literalOf(place - 1, isNegated(literals[i]));
      }
      const factor = clause === favoured ? FAVOUR : 1n;
      if (clause < formula.hardCount) builder.addHard(kept, length);
      else builder.addSoft(kept, exactWeight(formula, clause) * factor, length);
      this.work += 10 + starts[clause + 1] - starts[clause];
    }
    return builder.build();
  }

  /** The solution with these values for the free variables. */
  lift(values: Assignment): Assignment {
    const lifted = this.solution.slice();
    for (const [place, variable] of this.variables.entries()) lifted[variable] = values[place];
    return lifted;
  }

  private free(variable: number): void {
    const { starts, clauses } = occurrencesOf(this.formula);
    this.places[variable] = this.variables.push(variable);
    this.work += 10;
    // The lists of a variable's two literals lie side by side.
    for (let i = starts[literalOf(variable)]; i < starts[literalOf(variable + 1)]; i++) {
      if (this.isListed[clauses[i]] === 1 || this.isHeldByFixed(clauses[i])) continue;
      this.isListed[clauses[i]] = 1;
      this.open.push(clauses[i]);
    }
  }

  private isHeldByFixed(clause: number): boolean {
    const { starts, literals } = this.formula;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      this.work++;
      if (this.places[variableOf(literals[i])] === 0 && isTrue(this.solution, literals[i]))
        return true;
    }
    return false;
  }
}
