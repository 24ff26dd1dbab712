/** For each soft literal, the others that cannot be true with it. */
export class ConflictGraph {
  /** Those that have a neighbour, in the order that they got their first. */
  readonly literals: number[] = [];
  readonly isPresent: Uint8Array;
  edgeCount = 0;
  /** By literal: its index in `literals`. */
  private readonly places: Int32Array;
  private readonly lists: number[][] = [];

  constructor(literalCount: number) {
    this.isPresent = new Uint8Array(literalCount);
    this.places = new Int32Array(literalCount);
  }

  neighboursOf(literal: number): number[] {
    return this.lists[this.places[literal]];
  }

  link(one: number, other: number): void {
    this.listOf(one).push(other);
    this.listOf(other).push(one);
    this.edgeCount++;
  }

  /** `stamps` is scratch space by literal, which must not hold this one yet. */
  dropRepeats(literal: number, stamps: Int32Array): void {
    const list = this.neighboursOf(literal);
    let kept = 0;
    for (let i = 0; i < list.length; i++) {
      if (stamps[list[i]] === literal) continue;
      stamps[list[i]] = literal;
      list[kept++] = list[i];
    }
    list.length = kept;
  }

  private listOf(literal: number): number[] {
    if (this.isPresent[literal] === 0) {
      this.isPresent[literal] = 1;
      this.places[literal] = this.lists.push([]) - 1;
      this.literals.push(literal);
    }
    return this.neighboursOf(literal);
  }
}
