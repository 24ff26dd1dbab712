import { resized } from '@pincer/sat';

/** From this many terms, a sort of plain numbers beats one with a comparison function. */
const MANY = 32;

/** Literals, or integers, with positive weights: one part of a row that is being built. */
export class Terms {
  size = 0;
  keys: Int32Array = new Int32Array(16);
  weights: Float64Array = new Float64Array(16);
  /** The most that each term can add to the sum. */
  spans: Float64Array = new Float64Array(16);
  totalSpan = 0;

  add(key: number, weight: number, span: number): void {
    if (this.size === this.keys.length) {
      this.keys = resized(this.keys, 2 * this.size);
      this.weights = resized(this.weights, 2 * this.size);
      this.spans = resized(this.spans, 2 * this.size);
    }
    this.keys[this.size] = key;
    this.weights[this.size] = weight;
    this.spans[this.size++] = span;
    this.totalSpan += span;
  }

  clear(): void {
    this.size = 0;
    this.totalSpan = 0;
  }

  /** Orders the terms by falling span. */
  sort(): void {
    const { size, spans } = this;
    let sorted = 1;
    while (sorted < size && spans[sorted] <= spans[sorted - 1]) sorted++;
    if (sorted >= size) return;
    if (size < MANY) {
      for (let i = sorted; i < size; i++) {
        for (let j = i; j > 0 && spans[j] > spans[j - 1]; j--) this.swap(j, j - 1);
      }
      return;
    }
    const order = this.fallingOrder();
    for (const array of [this.keys, this.weights, spans]) {
      const old = array.slice(0, size);
      for (let i = 0; i < size; i++) array[i] = old[order[i]];
    }
  }

  private fallingOrder(): Float64Array {
    const { size, spans } = this;
    const order = new Float64Array(size);
    let greatest = 0;
    for (let i = 0; i < size; i++) greatest = Math.max(greatest, spans[i]);
    const fits = (greatest + 1) * size <= Number.MAX_SAFE_INTEGER;
    for (let i = 0; i < size; i++) order[i] = fits ? (greatest - spans[i]) * size + i : i;
    if (!fits) return order.sort((left, right) => spans[right] - spans[left]);
    order.sort();
    for (let i = 0; i < size; i++) order[i] %= size;
    return order;
  }

  private swap(i: number, j: number): void {
    const { keys, weights, spans } = this;
    [keys[i], keys[j]] = [keys[j], keys[i]];
    [weights[i], weights[j]] = [weights[j], weights[i]];
    [spans[i], spans[j]] = [spans[j], spans[i]];
  }
}
