import { resized } from '@pincer/core';

/** A growing list of integers. */
export class IntStack {
  items: Int32Array = new Int32Array(16);
  size = 0;

  push(item: number): void {
    if (this.size === this.items.length) this.items = resized(this.items, 2 * this.size);
    this.items[this.size++] = item;
  }
}

/** Ciura's gaps, continued by a factor of about 2.25. */
const GAPS = [1, 4, 10, 23, 57, 132, 301, 701, 1577, 3548, 7983, 17961, 40412, 90927, 460316];

/** Sorts the first `count` items by rising `keys[item]`, in place and with no allocation. */
export function sortByKey(items: Int32Array, count: number, keys: Int32Array): void {
  let round = 0;
  while (round + 1 < GAPS.length && 2 * GAPS[round + 1] < count) round++;
  for (; round >= 0; round--) {
    const gap = GAPS[round];
    for (let i = gap; i < count; i++) {
      const item = items[i];
      const key = keys[item];
      let j = i;
      for (; j >= gap && keys[items[j - gap]] > key; j -= gap) items[j] = items[j - gap];
      items[j] = item;
    }
  }
}
