import { type Meter, type Task, variableOf, withRoom } from '@pincer/core';
import { IntStack } from '../solver/arrays.js';

/** Clauses that can shrink, die and be added, with occurrence lists. They count from 0 as loaded. */
export class ClauseStore {
  count = 0;
  literals: Int32Array = new Int32Array(64);
  starts: Int32Array = new Int32Array(16);
  /** 0 for a removed clause. */
  lengths: Int32Array = new Int32Array(16);
  /** One bit for each variable modulo 32: a subset's bits are a subset. */
  signatures: Int32Array = new Int32Array(16);
  /** Literal l lies in lists[listStarts[l]] onwards. Call `tidy` first to drop dead clauses. */
  lists: Int32Array = new Int32Array(0);
  readonly listStarts: Int32Array;
  readonly listLengths: Int32Array;
  /** The variables whose clauses have changed since elimination last tried them. */
  readonly touched: Uint8Array;
  /** The clauses that are new or shorter since subsumption last tried them. */
  readonly fresh = new IntStack();
  private readonly listRoom: Int32Array;
  private softStart = 0;
  private softEnd = 0;
  private literalCount = 0;
  private listsEnd = 0;

  /** `onDerive` sees each resolvent and each shortened hard clause. */
  constructor(
    readonly variableCount: number,
    readonly meter: Meter,
    private readonly onDerive?: (literals: Int32Array, size: number) => void,
  ) {
    this.listStarts = new Int32Array(2 * variableCount);
    this.listLengths = new Int32Array(2 * variableCount);
    this.listRoom = new Int32Array(2 * variableCount);
    this.touched = new Uint8Array(variableCount).fill(1);
  }

  /** Adds a clause with no repeated variable, before `index`. Soft clauses must come last. */
  load(literals: Int32Array, start: number, length: number): void {
    const clause = this.count++;
    if (this.count > this.starts.length) {
      this.starts = withRoom(this.starts, this.count);
      this.lengths = withRoom(this.lengths, this.count);
      this.signatures = withRoom(this.signatures, this.count);
    }
    this.literals = withRoom(this.literals, this.literalCount + length);
    this.starts[clause] = this.literalCount;
    this.lengths[clause] = length;
    for (let i = 0; i < length; i++) this.literals[this.literalCount++] = literals[start + i];
    this.sign(clause);
    this.fresh.push(clause);
  }

  /** Builds the occurrence lists. The clauses loaded after the first `hardCount` are soft. */
  *index(hardCount = this.count): Task {
    const { listRoom, listStarts, literals, meter } = this;
    this.softStart = hardCount;
    this.softEnd = this.count;
    for (let i = 0; i < this.literalCount; i++) listRoom[literals[i]]++;
    for (let literal = 0; literal < listRoom.length; literal++) {
      listStarts[literal] = this.listsEnd;
      this.listsEnd += listRoom[literal];
    }
    this.lists = new Int32Array(2 * this.listsEnd);
    for (let clause = 0; clause < this.count; ) {
      while (clause < this.count && !meter.add(4 * this.lengths[clause])) this.enlist(clause++);
      yield meter.take();
    }
  }

  isHard(clause: number): boolean {
    return clause < this.softStart || clause >= this.softEnd;
  }

  /** Drops dead clauses from a literal's list, and returns how many are left. */
  tidy(literal: number): number {
    const { lists, lengths } = this;
    const start = this.listStarts[literal];
    const end = start + this.listLengths[literal];
    let kept = start;
    for (let i = start; i < end; i++) if (lengths[lists[i]] > 0) lists[kept++] = lists[i];
    this.meter.add(1 + end - start);
    this.listLengths[literal] = kept - start;
    return kept - start;
  }

  /** Adds a hard clause that follows from two others. */
  derive(literals: Int32Array, length: number): void {
    this.onDerive?.(literals, length);
    this.load(literals, 0, length);
    this.enlist(this.count - 1);
    this.meter.add(10 + 4 * length);
  }

  remove(clause: number): void {
    this.touch(clause);
    this.lengths[clause] = 0;
  }

  /** Takes a literal out of a clause that has others. The last of its list takes its place there. */
  strengthen(clause: number, literal: number): void {
    this.touch(clause);
    const start = this.starts[clause];
    const place = this.literals.indexOf(literal, start);
    this.literals[place] = this.literals[start + --this.lengths[clause]];
    const last = this.listStarts[literal] + --this.listLengths[literal];
    const listPlace = this.lists.lastIndexOf(clause, last);
    this.lists[listPlace] = this.lists[last];
    this.meter.add(10 + last - listPlace);
    this.sign(clause);
    this.fresh.push(clause);
    if (this.isHard(clause)) this.onDerive?.(this.literals.subarray(start), this.lengths[clause]);
  }

  private touch(clause: number): void {
    const start = this.starts[clause];
    for (let i = start; i < start + this.lengths[clause]; i++) {
      this.touched[variableOf(this.literals[i])] = 1;
    }
  }

  private sign(clause: number): void {
    const start = this.starts[clause];
    let signature = 0;
    for (let i = start; i < start + this.lengths[clause]; i++) {
      signature |= 1 << variableOf(this.literals[i]);
    }
    this.signatures[clause] = signature;
    this.meter.add(4 + 2 * this.lengths[clause]);
  }

  private enlist(clause: number): void {
    const { listStarts, listLengths, listRoom } = this;
    const start = this.starts[clause];
    for (let i = start; i < start + this.lengths[clause]; i++) {
      const literal = this.literals[i];
      const length = listLengths[literal];
      if (length === listRoom[literal]) {
        listRoom[literal] = 2 * length + 2;
        this.lists = withRoom(this.lists, this.listsEnd + listRoom[literal]);
        const { lists, listsEnd } = this;
        for (let j = 0; j < length; j++) lists[listsEnd + j] = lists[listStarts[literal] + j];
        listStarts[literal] = listsEnd;
        this.listsEnd += listRoom[literal];
      }
      this.lists[listStarts[literal] + listLengths[literal]++] = clause;
    }
  }
}
