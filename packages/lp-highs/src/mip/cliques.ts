import { type Formula, Meter, negate, occurrencesOf, type Task } from '@pincer/core';

/** After this much work, the clauses that are left stay as they are. */
const MOST_WORK = 40_000_000;

/**
 * Covers the hard 2-clauses by cliques: sets of literals in which every pair is such a clause, so
 * that at most one is false. One row for a clique is smaller than its clauses, and far tighter.
 */
class CliqueCover {
  readonly meter = new Meter();
  readonly isCovered: Uint8Array;
  /** For each literal, the last round in which it was seen, and the clause that showed it. */
  private readonly seenIn: Int32Array;
  private readonly seenAt: Int32Array;
  /** How many clauses that are not yet covered join each candidate to the clique. */
  private readonly gains: Int32Array;
  private round = 0;

  constructor(private readonly formula: Formula) {
    this.isCovered = new Uint8Array(formula.hardCount);
    this.seenIn = new Int32Array(2 * formula.variableCount);
    this.seenAt = new Int32Array(2 * formula.variableCount);
    this.gains = new Int32Array(2 * formula.variableCount);
  }

  /** Grows a clause to a maximal clique, each time by the literal that covers the most. */
  grow(first: number, second: number): number[] {
    const { gains, seenIn, seenAt, isCovered } = this;
    const clique = [first];
    let candidates = this.markPartners(first);
    for (const literal of candidates) gains[literal] = 1 - isCovered[seenAt[literal]];
    for (let next = second; next >= 0; ) {
      clique.push(next);
      this.markPartners(next);
      const opposite = negate(next);
      candidates = candidates.filter((other) => seenIn[other] === this.round && other !== opposite);
      next = -1;
      for (const literal of candidates) {
        gains[literal] += 1 - isCovered[seenAt[literal]];
        if (next < 0 || gains[literal] > gains[next]) next = literal;
      }
    }
    this.cover(clique);
    return clique;
  }

  private cover(clique: readonly number[]): void {
    const round = ++this.round;
    for (const literal of clique) this.seenIn[literal] = round;
    for (const literal of clique) {
      this.visitPartners(literal, (partner, clause) => {
        if (this.seenIn[partner] === round) this.isCovered[clause] = 1;
      });
    }
  }

  private markPartners(literal: number): number[] {
    const round = ++this.round;
    const partners: number[] = [];
    this.visitPartners(literal, (partner, clause) => {
      if (this.seenIn[partner] !== round) partners.push(partner);
      this.seenIn[partner] = round;
      this.seenAt[partner] = clause;
    });
    return partners;
  }

  private visitPartners(literal: number, visit: (partner: number, clause: number) => void): void {
    const { starts, literals, hardCount } = this.formula;
    const occurrences = occurrencesOf(this.formula);
    const end = occurrences.starts[literal + 1];
    for (let i = occurrences.starts[literal]; i < end; i++) {
      const clause = occurrences.clauses[i];
      if (clause >= hardCount) break;
      const start = starts[clause];
      if (starts[clause + 1] !== start + 2) continue;
      visit(literals[start] === literal ? literals[start + 1] : literals[start], clause);
    }
    this.meter.add(end - occurrences.starts[literal]);
  }
}

/** Hands each clique to `add`, and returns a 1 for each hard clause that one of them implies. */
export function* coverByCliques(
  formula: Formula,
  add: (clique: readonly number[]) => void,
): Task<Uint8Array> {
  const { starts, literals, hardCount } = formula;
  const cover = new CliqueCover(formula);
  for (let clause = 0; clause < hardCount && cover.meter.total < MOST_WORK; clause++) {
    const start = starts[clause];
    if (starts[clause + 1] !== start + 2 || cover.isCovered[clause]) continue;
    add(cover.grow(literals[start], literals[start + 1]));
    if (cover.meter.add(0)) yield cover.meter.take();
  }
  return cover.isCovered;
}
