/** A set of the integers below a capacity, with constant-time changes and random access. */
export class IndexSet {
  /** The first `size` entries are the members, in no order. */
  readonly items: Int32Array;
  size = 0;
  private readonly places: Int32Array;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
    this.places = new Int32Array(capacity);
  }

  /** `item` must not be a member. */
  add(item: number): void {
    this.places[item] = this.size;
    this.items[this.size++] = item;
  }

  /** `item` must be a member. */
  remove(item: number): void {
    const last = this.items[--this.size];
    const place = this.places[item];
    this.items[place] = last;
    this.places[last] = place;
  }
}
