import {
  type Assignment,
  exactWeight,
  type Formula,
  FormulaBuilder,
  isNegated,
  isTrue,
  literalOf,
  negate,
  type Random,
  variableOf,
} from '@pincer/core';
import type { ClauseIndex } from './clause-index.js';

/** Growing stops here, since each variable of an enormous clause may read all of that clause. */
const MOST_WORK = 2_000_000;
const FAVOUR = 3n;
/** A literal's image, where it is not one of the restricted formula. */
const [FALSE, TRUE] = [-1, -2];

/** Some variables to free, while the rest keep the values of a solution. It is used many times. */
export class Neighbourhood {
  readonly variables: number[] = [];
  /** The literals looked at since `begin`. */
  work = 0;
  private solution: Assignment = new Uint8Array(0);
  /** For each free variable, 1 more than its place in `variables`. */
  private readonly places: Int32Array;
  /** By clause: the last pass that dealt with it. */
  private readonly visits: Int32Array;
  private pass = 0;
  private readonly kept: Int32Array;

  constructor(private readonly index: ClauseIndex) {
    const { variableCount, clauseCount } = index.formula;
    this.places = new Int32Array(variableCount);
    this.visits = new Int32Array(clauseCount);
    this.kept = new Int32Array(variableCount + 1);
  }

  /** Fixes every variable to its value in this solution. */
  begin(solution: Assignment): void {
    for (const variable of this.variables) this.places[variable] = 0;
    this.variables.length = 0;
    this.solution = solution;
    this.work = 0;
    this.pass++;
  }

  /**
   * Frees the variables of a clause, then those that could mend the clauses which flipping these
   * would break, and so on, until `size` are free or nothing more is linked.
   */
  grow(seedClause: number, size: number, random: Random): void {
    const { starts, middles, entries } = this.index;
    const frontier: number[] = [];
    this.reach(seedClause, frontier);
    while (frontier.length > 0 && this.variables.length < size && this.work < MOST_WORK) {
      const pick = random.below(frontier.length);
      const variable = variableOf(frontier[pick]);
      frontier[pick] = frontier[frontier.length - 1];
      frontier.pop();
      if (this.places[variable] > 0) continue;
      const literal = this.free(variable);
      for (let i = starts[literal]; i < middles[literal]; i++) {
        if (this.imageOf(entries[i]) === FALSE) frontier.push(entries[i]);
      }
      for (let i = middles[literal]; i < starts[literal + 1]; i++) this.reach(entries[i], frontier);
      const other = negate(literal);
      for (let i = middles[other]; this.isSoftEntry(i, other); i++)
        this.reach(entries[i], frontier);
    }
  }

  /** Frees these variables, or as many as there is time for, from a random one on. */
  freeAll(variables: Int32Array, random: Random): void {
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
    const { variables, solution, kept } = this;
    const { starts, middles, entries } = this.index;
    this.pass++;
    // The solution satisfies each hard clause, so those that remain have a true literal that is free.
    for (let place = 0; place < variables.length; place++) {
      const literal = literalOf(variables[place], solution[variables[place]] === 0);
      for (let i = starts[literal]; i < middles[literal]; i++) {
        const image = this.imageOf(entries[i]);
        if (image === TRUE) continue;
        if (image !== FALSE && variableOf(image) < place && isTrue(solution, entries[i])) continue;
        kept[0] = this.imageOf(literal);
        kept[1] = image;
        builder.addHard(kept, image === FALSE ? 1 : 2);
        this.work += 4;
      }
      for (let i = starts[literal + 1] - 1; i >= middles[literal]; i--) {
        this.copy(entries[i], builder, favoured);
      }
      const other = negate(literal);
      for (let i = middles[other]; this.isSoftEntry(i, other); i++) {
        this.copy(entries[i], builder, favoured);
      }
    }
    return builder.build();
  }

  /** The solution with these values for the free variables. */
  lift(values: Assignment): Assignment {
    const { variables } = this;
    const lifted = this.solution.slice();
    for (let place = 0; place < variables.length; place++) lifted[variables[place]] = values[place];
    return lifted;
  }

  /** Returns the variable's true literal. */
  private free(variable: number): number {
    const { starts } = this.index;
    const literal = literalOf(variable, this.solution[variable] === 0);
    this.places[variable] = this.variables.push(variable);
    this.work += 10 + starts[literal + 1] - starts[literal];
    return literal;
  }

  private imageOf(literal: number): number {
    const place = this.places[variableOf(literal)];
    if (place > 0) return literalOf(place - 1, isNegated(literal));
    return isTrue(this.solution, literal) ? TRUE : FALSE;
  }

  /** A literal's soft clauses come first after its partners. */
  private isSoftEntry(entry: number, literal: number): boolean {
    const { starts, entries, formula } = this.index;
    return entry < starts[literal + 1] && entries[entry] >= formula.hardCount;
  }

  /** Adds a clause's fixed literals to the frontier, once none of them is true. */
  private reach(clause: number, frontier: number[]): void {
    if (this.visits[clause] === this.pass) return;
    const { starts, literals } = this.index.formula;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      this.work++;
      if (this.imageOf(literals[i]) === TRUE) return;
    }
    this.visits[clause] = this.pass;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      if (this.imageOf(literals[i]) === FALSE) frontier.push(literals[i]);
    }
  }

  private copy(clause: number, builder: FormulaBuilder, favoured: number): void {
    if (this.visits[clause] === this.pass) return;
    this.visits[clause] = this.pass;
    const { formula } = this.index;
    const { starts, literals } = formula;
    const { kept } = this;
    let length = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const image = this.imageOf(literals[i]);
      this.work++;
      if (image === TRUE) return;
      if (image !== FALSE) kept[length++] = image;
    }
    this.work += 6;
    if (clause < formula.hardCount) builder.addHard(kept, length);
    else
      builder.addSoft(
        kept,
        exactWeight(formula, clause) * (clause === favoured ? FAVOUR : 1n),
        length,
      );
  }
}
