const NONE = -1;

/** Dial's queue for shortest paths: keys are small whole numbers, and none is below the last out. */
export class BucketQueue {
  size = 0;
  /** The key of the last item out. */
  key = 0;
  private used = 0;
  private readonly heads: Int32Array;
  private readonly nexts: Int32Array;
  private readonly items: Int32Array;

  /** It takes keys below `keyCount`, and `capacity` items between two calls of `clear`. */
  constructor(keyCount: number, capacity: number) {
    this.heads = new Int32Array(keyCount).fill(NONE);
    this.nexts = new Int32Array(capacity);
    this.items = new Int32Array(capacity);
  }

  clear(): void {
    if (this.size > 0) this.heads.fill(NONE);
    this.size = 0;
    this.key = 0;
    this.used = 0;
  }

  push(item: number, key: number): void {
    this.items[this.used] = item;
    this.nexts[this.used] = this.heads[key];
    this.heads[key] = this.used++;
    this.size++;
  }

  pop(): number {
    const { heads } = this;
    while (heads[this.key] === NONE) this.key++;
    const entry = heads[this.key];
    heads[this.key] = this.nexts[entry];
    this.size--;
    return this.items[entry];
  }
}
