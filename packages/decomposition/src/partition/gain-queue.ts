export const NONE = -1;

/** FM's gain buckets. Each is last in, first out, so moves follow each other. */
export class GainQueue {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private top = 0;

  /** Gains lie from −`range` to `range`. */
  constructor(
    vertexCount: number,
    private readonly range: number,
  ) {
    this.heads = new Int32Array(2 * range + 1).fill(NONE);
    this.next = new Int32Array(vertexCount);
    this.previous = new Int32Array(vertexCount);
  }

  clear(): void {
    this.heads.fill(NONE);
    this.top = 0;
  }

  /** A vertex of the greatest gain, or `NONE`. */
  peek(): number {
    while (this.top > 0 && this.heads[this.top] === NONE) this.top--;
    return this.heads[this.top];
  }

  insert(vertex: number, gain: number): void {
    const bucket = gain + this.range;
    const head = this.heads[bucket];
    this.next[vertex] = head;
    this.previous[vertex] = NONE;
    if (head !== NONE) this.previous[head] = vertex;
    this.heads[bucket] = vertex;
    if (bucket > this.top) this.top = bucket;
  }

  remove(vertex: number, gain: number): void {
    const next = this.next[vertex];
    const previous = this.previous[vertex];
    if (next !== NONE) this.previous[next] = previous;
    if (previous === NONE) this.heads[gain + this.range] = next;
    else this.next[previous] = next;
  }
}
