import { resized } from '@pincer/sat';

/** For each key, a growing list of items with a number beside each. All lie in one pool. */
export class Lists {
  /** The list of key k reaches from spans[2k] up to spans[2k + 1]. */
  spans: Int32Array = new Int32Array(0);
  items: Int32Array = new Int32Array(64);
  weights: Float64Array = new Float64Array(64);
  private top = 0;

  /** Whether `spans` reaches this key. Its list may still be empty. */
  has(key: number): boolean {
    return 2 * key < this.spans.length;
  }

  add(key: number, item: number, weight: number): void {
    if (!this.has(key)) this.spans = resized(this.spans, 4 * key + 16);
    const size = this.spans[2 * key + 1] - this.spans[2 * key];
    // A list's room is a power of two.
    if ((size & (size - 1)) === 0) this.move(key, size);
    const end = this.spans[2 * key + 1]++;
    this.items[end] = item;
    this.weights[end] = weight;
  }

  private move(key: number, size: number): void {
    const { spans, top } = this;
    this.top += Math.max(1, 2 * size);
    if (this.top > this.items.length) {
      this.items = resized(this.items, 2 * this.top);
      this.weights = resized(this.weights, 2 * this.top);
    }
    const { items, weights } = this;
    for (let i = 0, start = spans[2 * key]; i < size; i++) {
      items[top + i] = items[start + i];
      weights[top + i] = weights[start + i];
    }
    spans[2 * key] = top;
    spans[2 * key + 1] = top + size;
  }
}
