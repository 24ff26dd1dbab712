import { enlarged, NO_CONFLICT, type Trail } from './trail.js';
import { negate } from './variables.js';

/** A clause lies in the arena as its size, its id (0 once deleted), and its literals. */
const SIZE = 0;
const ID = 1;
const LITERALS = 2;
const ABSENT = 0;

/**
 * The constraints that are clauses of two or more literals, with two watched literals each
 * (Moskewicz, Madigan, Zhao, Zhang and Malik, "Chaff: Engineering an Efficient SAT Solver").
 */
export class Clauses {
  private arena: Int32Array = new Int32Array(1024);
  private end = ABSENT + 1;
  private garbage = 0;
  /** By id: where the clause starts in the arena. */
  private starts: Int32Array = new Int32Array(1024);
  /** By literal: pairs of a clause's start and another of its literals, the blocker. */
  private readonly watches: number[][] = [];

  constructor(private readonly trail: Trail) {}

  reserve(variableCount: number): void {
    while (this.watches.length < 2 * variableCount) this.watches.push([]);
  }

  has(id: number): boolean {
    return id < this.starts.length && this.starts[id] !== ABSENT;
  }

  literalsOf(id: number): number[] {
    const start = this.starts[id];
    const literals: number[] = [];
    for (let i = 0; i < this.arena[start + SIZE]; i++) {
      literals.push(this.arena[start + LITERALS + i]);
    }
    return literals;
  }

  /** It watches literals that are not false, as far as there are any. */
  add(id: number, literals: readonly number[]): void {
    const start = this.end;
    this.end += LITERALS + literals.length;
    this.arena = enlarged(this.arena, this.end);
    this.starts = enlarged(this.starts, id + 1);
    this.starts[id] = start;
    this.arena[start + SIZE] = literals.length;
    this.arena[start + ID] = id;
    let front = start + LITERALS;
    let back = this.end;
    for (const literal of literals) {
      this.arena[this.trail.values[literal] < 0 ? --back : front++] = literal;
    }
    this.watch(start);
  }

  delete(id: number): void {
    const start = this.starts[id];
    this.starts[id] = ABSENT;
    this.arena[start + ID] = 0;
    this.garbage += LITERALS + this.arena[start + SIZE];
    if (4 * this.garbage > this.end + this.watches.length) this.collectGarbage();
  }

  /** Propagates the trail's literals from `next` on. Returns the id of any false clause. */
  propagate(next: number): number {
    const { arena, trail, watches } = this;
    const { values } = trail;
    let conflict = NO_CONFLICT;
    for (let head = next; head < trail.size && conflict === NO_CONFLICT; head++) {
      const falsified = negate(trail.literals[head]);
      const list = watches[falsified];
      let size = list.length;
      for (let i = 0; i < size && conflict === NO_CONFLICT; i += 2) {
        if (values[list[i + 1]] > 0) continue;
        const start = list[i];
        const id = arena[start + ID];
        if (id !== 0) {
          const first = start + LITERALS;
          const other = arena[first] === falsified ? arena[first + 1] : arena[first];
          list[i + 1] = other;
          if (values[other] > 0) continue;
          const end = first + arena[start + SIZE];
          let open = first + 2;
          while (open < end && values[arena[open]] < 0) open++;
          if (open === end) {
            if (values[other] < 0) conflict = id;
            else trail.assign(other, id);
            continue;
          }
          arena[first] = other;
          arena[first + 1] = arena[open];
          arena[open] = falsified;
          watches[arena[first + 1]].push(start, other);
        }
        // The clause is deleted or watched elsewhere, and the last pair takes its place.
        list[i + 1] = list[--size];
        list[i] = list[--size];
        i -= 2;
      }
      while (list.length > size) list.pop();
    }
    return conflict;
  }

  private watch(start: number): void {
    const first = this.arena[start + LITERALS];
    const second = this.arena[start + LITERALS + 1];
    this.watches[first].push(start, second);
    this.watches[second].push(start, first);
  }

  private collectGarbage(): void {
    const { arena, end } = this;
    for (const list of this.watches) list.length = 0;
    this.end = ABSENT + 1;
    this.garbage = 0;
    for (let start = this.end, next = start; start < end; start = next) {
      next = start + LITERALS + arena[start + SIZE];
      if (arena[start + ID] === 0) continue;
      this.starts[arena[start + ID]] = this.end;
      arena.copyWithin(this.end, start, next);
      this.watch(this.end);
      this.end += next - start;
    }
  }
}
