import { grown } from '../arrays.js';

const SPARE = 4;
export const NONE = -1;

/** The rows or the columns of a matrix under elimination, linked in buckets by their length. */
export class Lines {
  starts = new Int32Array(0);
  lengths = new Int32Array(0);
  indices = new Int32Array(0);
  values = new Float64Array(0);
  /** The first line of each length, and the line after each line. */
  first = new Int32Array(0);
  next = new Int32Array(0);
  private previous = new Int32Array(0);
  private room = new Int32Array(0);
  private used = 0;

  reset(lineCount: number, longest: number): void {
    if (this.starts.length < lineCount) {
      this.starts = grown(this.starts, lineCount);
      this.lengths = grown(this.lengths, lineCount);
      this.room = grown(this.room, lineCount);
      this.next = grown(this.next, lineCount);
      this.previous = grown(this.previous, lineCount);
    }
    this.first = grown(this.first, longest + 2);
    for (let length = 0; length <= longest; length++) this.first[length] = NONE;
    for (let line = 0; line < lineCount; line++) this.lengths[line] = 0;
    this.used = 0;
  }

  /** Moves a line to a place with room for `length` entries. */
  allocate(line: number, length: number): void {
    const start = this.used;
    this.used += length + SPARE;
    if (this.indices.length < this.used) {
      this.indices = grown(this.indices, this.used);
      this.values = grown(this.values, this.used);
    }
    const { indices, values } = this;
    const from = this.starts[line];
    for (let i = this.lengths[line] - 1; i >= 0; i--) {
      indices[start + i] = indices[from + i];
      values[start + i] = values[from + i];
    }
    this.starts[line] = start;
    this.room[line] = length + SPARE;
  }

  push(line: number, index: number, value: number): void {
    const length = this.lengths[line];
    if (length === this.room[line]) this.allocate(line, 2 * length);
    const at = this.starts[line] + length;
    this.indices[at] = index;
    this.values[at] = value;
    this.lengths[line] = length + 1;
  }

  /** Where an index that the line holds is stored. */
  find(line: number, index: number): number {
    const { indices } = this;
    let at = this.starts[line];
    while (indices[at] !== index) at++;
    return at;
  }

  /** Removes an index that the line holds, and returns its value. */
  take(line: number, index: number): number {
    const at = this.find(line, index);
    const last = this.starts[line] + --this.lengths[line];
    const value = this.values[at];
    this.indices[at] = this.indices[last];
    this.values[at] = this.values[last];
    return value;
  }

  largest(line: number): number {
    const { values } = this;
    const start = this.starts[line];
    let largest = 0;
    for (let i = start + this.lengths[line] - 1; i >= start; i--) {
      const size = Math.abs(values[i]);
      if (size > largest) largest = size;
    }
    return largest;
  }

  link(line: number): void {
    const length = this.lengths[line];
    const after = this.first[length];
    this.next[line] = after;
    this.previous[line] = NONE;
    if (after !== NONE) this.previous[after] = line;
    this.first[length] = line;
  }

  /** Must come before the line's length changes. */
  unlink(line: number): void {
    const before = this.previous[line];
    const after = this.next[line];
    if (before === NONE) this.first[this.lengths[line]] = after;
    else this.next[before] = after;
    if (after !== NONE) this.previous[after] = before;
  }
}
