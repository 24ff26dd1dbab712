import { type Formula, Meter, occurrencesOf, variableOf, withRoom } from '@pincer/core';

/**
 * Clauses that can shrink, die and be added, with occurrence lists. The formula's own clauses keep
 * their numbers, and each added clause is hard.
 */
export class ClauseStore {
  count: number;
  literals: Int32Array;
  starts: Int32Array;
  /** 0 for a removed clause. */
  lengths: Int32Array;
  /** One bit for each variable modulo 32: a subset's bits are a subset. */
  signatures: Int32Array;
  /** Literal l lies in lists[listStarts[l]] onwards. Call `tidy` first to drop dead clauses. */
  lists: Int32Array;
  readonly listStarts: Int32Array;
  readonly listLengths: Int32Array;
  /** The variables whose clauses have changed since elimination last tried them. */
  readonly touched: Uint8Array;
  readonly meter = new Meter();
  private readonly listRoom: Int32Array;
  private literalCount: number;
  private listsEnd: number;

  constructor(private readonly formula: Formula) {
    const occurrences = occurrencesOf(formula);
    this.count = formula.clauseCount;
    this.literals = formula.literals.slice();
    this.literalCount = formula.literals.length;
    this.starts = formula.starts.slice();
    this.lengths = new Int32Array(this.count);
    this.signatures = new Int32Array(this.count);
    for (let clause = 0; clause < this.count; clause++) {
      this.lengths[clause] = formula.starts[clause + 1] - formula.starts[clause];
      this.sign(clause);
    }
    this.lists = occurrences.clauses.slice();
    this.listsEnd = this.lists.length;
    this.listStarts = occurrences.starts.slice(0, -1);
    this.listLengths = this.listStarts.map((start, l) => occurrences.starts[l + 1] - start);
    this.listRoom = this.listLengths.slice();
    this.touched = new Uint8Array(formula.variableCount).fill(1);
  }

  isHard(clause: number): boolean {
    return clause < this.formula.hardCount || clause >= this.formula.clauseCount;
  }

  /** Drops dead clauses from a literal's list, and returns how many are left. */
  tidy(literal: number): number {
    const { lists, lengths } = this;
    const start = this.listStarts[literal];
    const end = start + this.listLengths[literal];
    let kept = start;
    for (let i = start; i < end; i++) if (lengths[lists[i]] > 0) lists[kept++] = lists[i];
    this.meter.add(end - start);
    this.listLengths[literal] = kept - start;
    return kept - start;
  }

  add(literals: Int32Array, length: number): void {
    const clause = this.count++;
    this.literals = withRoom(this.literals, this.literalCount + length);
    this.starts = withRoom(this.starts, this.count);
    this.lengths = withRoom(this.lengths, this.count);
    this.signatures = withRoom(this.signatures, this.count);
    this.starts[clause] = this.literalCount;
    this.lengths[clause] = length;
    for (let i = 0; i < length; i++) {
      this.literals[this.literalCount++] = literals[i];
      this.enlist(literals[i], clause);
    }
    this.sign(clause);
  }

  remove(clause: number): void {
    const start = this.starts[clause];
    for (let i = start; i < start + this.lengths[clause]; i++) {
      this.touched[variableOf(this.literals[i])] = 1;
    }
    this.lengths[clause] = 0;
  }

  /** Takes a literal out of a clause that has others. The last of its list takes its place there. */
  strengthen(clause: number, literal: number): void {
    const start = this.starts[clause];
    const place = this.literals.indexOf(literal, start);
    this.literals[place] = this.literals[start + --this.lengths[clause]];
    const listStart = this.listStarts[literal];
    const listPlace = this.lists.indexOf(clause, listStart);
    this.lists[listPlace] = this.lists[listStart + --this.listLengths[literal]];
    this.meter.add(listPlace - listStart);
    this.touched[variableOf(literal)] = 1;
    this.sign(clause);
  }

  private sign(clause: number): void {
    const start = this.starts[clause];
    let signature = 0;
    for (let i = start; i < start + this.lengths[clause]; i++) {
      signature |= 1 << variableOf(this.literals[i]);
    }
    this.signatures[clause] = signature;
    this.meter.add(this.lengths[clause]);
  }

  private enlist(literal: number, clause: number): void {
    const length = this.listLengths[literal];
    if (length === this.listRoom[literal]) {
      const start = this.listStarts[literal];
      this.listRoom[literal] = 2 * length + 2;
      this.lists = withRoom(this.lists, this.listsEnd + this.listRoom[literal]);
      this.lists.copyWithin(this.listsEnd, start, start + length);
      this.listStarts[literal] = this.listsEnd;
      this.listsEnd += this.listRoom[literal];
    }
    this.lists[this.listStarts[literal] + this.listLengths[literal]++] = clause;
  }
}
