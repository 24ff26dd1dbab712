import { RADIX_ADDRESS } from '../src/kernel/layout';
import { Ints } from './memory';

const RADIX_BITS = 8;
const RADIX_MASK = (1 << RADIX_BITS) - 1;
/** Fewer items than this are sorted faster by comparing them. */
const FEWEST_FOR_RADIX = 40;

function sortByInsertion(items: Ints, count: i32, keys: Ints): void {
  for (let i = 1; i < count; i++) {
    const item = items[i];
    const key = keys[item];
    let j = i;
    for (; j > 0 && keys[items[j - 1]] > key; j--) items[j] = items[j - 1];
    items[j] = item;
  }
}

function distribute(from: Ints, to: Ints, count: i32, keys: Ints, least: i32, shift: i32): void {
  const places = changetype<Ints>(RADIX_ADDRESS);
  for (let digit = 0; digit <= RADIX_MASK; digit++) places[digit] = 0;
  for (let i = 0; i < count; i++) {
    const digit = ((keys[from[i]] - least) >> shift) & RADIX_MASK;
    places[digit] += 1;
  }
  for (let digit = 0, place = 0; digit <= RADIX_MASK; digit++) {
    const size = places[digit];
    places[digit] = place;
    place += size;
  }
  for (let i = 0; i < count; i++) {
    const digit = ((keys[from[i]] - least) >> shift) & RADIX_MASK;
    to[places[digit]] = from[i];
    places[digit] += 1;
  }
}

/**
 * Sorts by rising `keys[item]` in linear time, and returns `items` or `spare`, whichever holds the
 * result. Two keys must differ by less than 2^31.
 */
export function sortByKey(items: Ints, spare: Ints, count: i32, keys: Ints): Ints {
  if (count < FEWEST_FOR_RADIX) {
    sortByInsertion(items, count, keys);
    return items;
  }
  let least = keys[items[0]];
  let most = least;
  for (let i = 1; i < count; i++) {
    least = min(least, keys[items[i]]);
    most = max(most, keys[items[i]]);
  }
  let sorted = items;
  for (let shift = 0; shift < 32 && (most - least) >> shift > 0; shift += RADIX_BITS) {
    const next = sorted === items ? spare : items;
    distribute(sorted, next, count, keys, least, shift);
    sorted = next;
  }
  return sorted;
}
