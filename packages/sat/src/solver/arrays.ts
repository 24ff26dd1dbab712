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

const RADIX_BITS = 8;
const RADIX_MASK = 2 ** RADIX_BITS - 1;
/** Fewer items than this are sorted faster by comparing them. */
const FEWEST_FOR_RADIX = 48;

/** Sorts by rising `keys[item]`, in linear time. Two keys must differ by less than 2^31. */
export class RadixSorter {
  private spare: Int32Array = new Int32Array(0);
  private readonly places = new Int32Array(RADIX_MASK + 1);

  sort(stack: IntStack, keys: Int32Array): void {
    const { places } = this;
    const { size } = stack;
    if (size < FEWEST_FOR_RADIX) {
      sortByKey(stack.items, size, keys);
      return;
    }
    if (this.spare.length < stack.items.length) this.spare = new Int32Array(stack.items.length);
    let least = keys[stack.items[0]];
    let most = least;
    for (let i = 1; i < size; i++) {
      least = Math.min(least, keys[stack.items[i]]);
      most = Math.max(most, keys[stack.items[i]]);
    }
    for (let shift = 0; shift < 32 && (most - least) >> shift > 0; shift += RADIX_BITS) {
      const { items } = stack;
      const { spare } = this;
      places.fill(0);
      for (let i = 0; i < size; i++) places[((keys[items[i]] - least) >> shift) & RADIX_MASK]++;
      for (let digit = 0, place = 0; digit <= RADIX_MASK; digit++) {
        const count = places[digit];
        places[digit] = place;
        place += count;
      }
      for (let i = 0; i < size; i++) {
        spare[places[((keys[items[i]] - least) >> shift) & RADIX_MASK]++] = items[i];
      }
      stack.items = spare;
      this.spare = items;
    }
  }
}
