import { type Formula, negate } from '@pincer/core';

/** Ends a list of links, and stands for no clause or no literal. */
export const NONE = -1;

/** Room for the clauses that resolution adds: so many for each clause given, within limits. */
const SPARE_PER_CLAUSE = 5;
const LEAST_SPARE = 64;
const MOST_SPARE = 200_000;
const MOST_PAIR_BITS = 20;
const PAIR_MIXER = 0x9e3779b1 | 0;

/**
 * What is left of the formula at one node, rebuilt for each node so that bounds may use it up.
 * Clause l, for each literal l, is the unit clause of l. A clause of weight 0 is absent.
 */
export class NodeFormula {
  /**
   * `clear` sets it. It starts as a double: if it only became one later, V8 would give the next
   * instance another class, and discard all the code that it had compiled for the first.
   */
  constant: number = Number.NaN;
  /** The positive literal of each free variable. */
  readonly variables: Int32Array;
  variableCount = 0;
  /** The first clause that is not a unit. */
  readonly firstClause: number;
  clauseCount = 0;
  readonly weights: Float64Array;
  readonly starts: Int32Array;
  readonly literals: Int32Array;
  /**
   * Linked lists of the clauses to visit when a literal becomes true. A link holds the next link
   * and the clause, and then: the other literal of a binary clause, the other two of a ternary one,
   * or the place at which a longer clause, watched by its first two literals, last found a watch.
   */
  readonly links: Int32Array;
  readonly binaryHeads: Int32Array;
  readonly ternaryHeads: Int32Array;
  readonly watchHeads: Int32Array;
  private linkEnd = 0;
  /** The latest binary clause for each hash of two literals. A miss only leaves two unmerged. */
  private readonly pairs: Int32Array;
  private readonly pairShift: number;

  constructor({ variableCount, clauseCount, literals }: Formula) {
    const spare =
      variableCount + Math.min(LEAST_SPARE + SPARE_PER_CLAUSE * clauseCount, MOST_SPARE);
    const units = 2 * variableCount;
    this.variables = new Int32Array(variableCount);
    this.firstClause = units;
    this.weights = new Float64Array(units + clauseCount + spare);
    this.starts = new Int32Array(this.weights.length + 1);
    this.literals = new Int32Array(units + literals.length + 3 * spare);
    this.links = new Int32Array(12 * (clauseCount + spare));
    this.binaryHeads = new Int32Array(units);
    this.ternaryHeads = new Int32Array(units);
    this.watchHeads = new Int32Array(units);
    const pairBits = Math.min(MOST_PAIR_BITS, 34 - Math.clz32(clauseCount + 1));
    this.pairs = new Int32Array(1 << pairBits);
    this.pairShift = 32 - pairBits;
    for (let literal = 0; literal < units; literal++) {
      this.literals[literal] = literal;
      this.starts[literal + 1] = literal + 1;
    }
  }

  clear(constant: number): void {
    this.constant = constant;
    this.variableCount = 0;
    this.clauseCount = this.firstClause;
    this.linkEnd = 0;
  }

  /** Whether so many more clauses, of up to three literals, would fit. */
  hasRoom(clauses: number): boolean {
    return (
      this.clauseCount + clauses <= this.weights.length &&
      this.starts[this.clauseCount] + 3 * clauses <= this.literals.length
    );
  }

  /** Takes the variable's positive literal, and the weights of its two unit clauses. */
  addVariable(literal: number, weight: number, oppositeWeight: number): void {
    const opposite = negate(literal);
    this.variables[this.variableCount++] = literal;
    this.weights[literal] = weight;
    this.weights[opposite] = oppositeWeight;
    this.binaryHeads[literal] = this.binaryHeads[opposite] = NONE;
    this.ternaryHeads[literal] = this.ternaryHeads[opposite] = NONE;
    this.watchHeads[literal] = this.watchHeads[opposite] = NONE;
  }

  /** Adds a binary clause without looking for others on the same variables. */
  appendBinary(a: number, b: number, weight: number): void {
    const { links, literals, binaryHeads } = this;
    const clause = this.clauseCount++;
    const start = this.starts[clause];
    const link = this.linkEnd;
    this.weights[clause] = weight;
    this.starts[clause + 1] = start + 2;
    literals[start] = a;
    literals[start + 1] = b;
    links[link] = binaryHeads[negate(a)];
    links[link + 1] = clause;
    links[link + 2] = b;
    binaryHeads[negate(a)] = link;
    links[link + 3] = binaryHeads[negate(b)];
    links[link + 4] = clause;
    links[link + 5] = a;
    binaryHeads[negate(b)] = link + 3;
    this.linkEnd = link + 6;
    this.pairs[this.slotOf(a, b)] = clause;
  }

  /** Adds weight to a binary clause, which may be there already. */
  mergeBinary(a: number, b: number, weight: number): void {
    const clause = this.findBinary(a, b);
    if (clause === NONE) this.appendBinary(a, b, weight);
    else this.weights[clause] += weight;
  }

  /** As `mergeBinary`, after rule 1 of MaxSatz: (a ∨ b) and (a ∨ ¬b) cost the same as (a). */
  private addBinary(a: number, b: number, weight: number): void {
    let rest = weight;
    if (rest < Infinity) rest -= this.resolveToUnit(a, b, rest);
    if (rest > 0 && rest < Infinity) rest -= this.resolveToUnit(b, a, rest);
    if (rest > 0) this.mergeBinary(a, b, rest);
  }

  addTernary(a: number, b: number, c: number, weight: number): void {
    const { literals } = this;
    const clause = this.clauseCount++;
    const start = this.starts[clause];
    this.weights[clause] = weight;
    this.starts[clause + 1] = start + 3;
    literals[start] = a;
    literals[start + 1] = b;
    literals[start + 2] = c;
    this.linkTernary(clause, a, b, c);
    this.linkTernary(clause, b, a, c);
    this.linkTernary(clause, c, a, b);
  }

  /** Adds the clause of any length that the caller has written after the last one. */
  addWritten(length: number, weight: number): void {
    const { literals, links, watchHeads } = this;
    const start = this.starts[this.clauseCount];
    if (length === 0) this.constant += weight;
    else if (length === 1) this.weights[literals[start]] += weight;
    else if (length === 2) this.addBinary(literals[start], literals[start + 1], weight);
    else if (length === 3) {
      this.addTernary(literals[start], literals[start + 1], literals[start + 2], weight);
    } else {
      const clause = this.clauseCount++;
      this.weights[clause] = weight;
      this.starts[clause + 1] = start + length;
      for (let i = start; i < start + 2; i++) {
        links[this.linkEnd] = watchHeads[negate(literals[i])];
        links[this.linkEnd + 1] = clause;
        links[this.linkEnd + 2] = start + 2;
        watchHeads[negate(literals[i])] = this.linkEnd;
        this.linkEnd += 3;
      }
    }
  }

  private linkTernary(clause: number, literal: number, first: number, second: number): void {
    const { links, ternaryHeads } = this;
    const link = this.linkEnd;
    links[link] = ternaryHeads[negate(literal)];
    links[link + 1] = clause;
    links[link + 2] = first;
    links[link + 3] = second;
    ternaryHeads[negate(literal)] = link;
    this.linkEnd = link + 4;
  }

  private resolveToUnit(kept: number, resolved: number, weight: number): number {
    const partner = this.findBinary(kept, negate(resolved));
    if (partner === NONE) return 0;
    const moved = Math.min(weight, this.weights[partner]);
    this.weights[partner] -= moved;
    this.weights[kept] += moved;
    return moved;
  }

  private slotOf(a: number, b: number): number {
    return Math.imul(Math.imul(a + 77, b + 77) + ((a + b) << 16), PAIR_MIXER) >>> this.pairShift;
  }

  private findBinary(a: number, b: number): number {
    const { starts, literals } = this;
    const clause = this.pairs[this.slotOf(a, b)];
    const start = starts[clause];
    if (clause >= this.clauseCount || starts[clause + 1] !== start + 2) return NONE;
    const first = literals[start];
    const second = literals[start + 1];
    return (first === a && second === b) || (first === b && second === a) ? clause : NONE;
  }
}
