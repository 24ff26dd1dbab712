import { literalOf, resized, variableOf } from '@pincer/core';
import type { IntStack } from './arrays.js';

const DECAY = 0.95;
const SLOW_DECAY = 0.99;
const RESCALE_ABOVE = 1e150;

/**
 * VSIDS (Moskewicz and others, "Chaff: Engineering an Efficient SAT Solver"). Only variables that
 * have been in a conflict enter the heap, so a huge formula pays only where the search has been.
 */
export class VsidsHeap {
  hasLongMemory = false;
  private activities: Float64Array = new Float64Array(0);
  /** Counts from 1, so that a position of 0 can mean absent. */
  private heap: Int32Array = new Int32Array(1);
  private positions: Int32Array = new Int32Array(0);
  private size = 0;
  private increment = 1;
  /** Every variable below this one is assigned or in the heap. */
  private cursor = 0;

  resize(capacity: number): void {
    this.activities = resized(this.activities, capacity);
    this.heap = resized(this.heap, capacity + 1);
    this.positions = resized(this.positions, capacity);
  }

  bumpAll(variables: IntStack): void {
    for (let i = 0; i < variables.size; i++) this.bump(variables.items[i]);
    this.increment /= this.hasLongMemory ? SLOW_DECAY : DECAY;
    if (this.increment < RESCALE_ABOVE) return;
    const { activities } = this;
    for (let variable = 0; variable < activities.length; variable++) {
      if (activities[variable] > 0) activities[variable] /= RESCALE_ABOVE;
    }
    this.increment /= RESCALE_ABOVE;
  }

  prioritize(variable: number): void {
    this.bump(variable);
    this.insert(variable);
  }

  private bump(variable: number): void {
    this.activities[variable] += this.increment;
    if (this.positions[variable] > 0) this.siftUp(variable, this.positions[variable]);
  }

  /** Takes back the variables of `trail` from `start` up to `end`. */
  release(trail: Int32Array, start: number, end: number): void {
    for (let i = start; i < end; i++) this.insert(variableOf(trail[i]));
  }

  rewind(variableCount: number): void {
    for (let variable = 0; variable < variableCount; variable++) this.insert(variable);
  }

  /** The unassigned variable to decide next. There must be one. */
  peek(values: Int8Array): number {
    while (this.size > 0) {
      const variable = this.heap[1];
      if (values[literalOf(variable)] === 0) return variable;
      this.pop();
    }
    while (values[literalOf(this.cursor)] !== 0) this.cursor++;
    return this.cursor;
  }

  precedes(variable: number, other: number): boolean {
    return this.activities[variable] > this.activities[other];
  }

  private insert(variable: number): void {
    if (this.positions[variable] > 0) return;
    if (this.activities[variable] > 0) this.siftUp(variable, ++this.size);
    else if (variable < this.cursor) this.cursor = variable;
  }

  private siftUp(variable: number, from: number): void {
    const { activities, heap, positions } = this;
    const activity = activities[variable];
    let position = from;
    while (position > 1) {
      const parent = heap[position >> 1];
      if (activities[parent] >= activity) break;
      heap[position] = parent;
      positions[parent] = position;
      position >>= 1;
    }
    heap[position] = variable;
    positions[variable] = position;
  }

  private pop(): void {
    const { activities, heap, positions } = this;
    positions[heap[1]] = 0;
    const variable = heap[this.size--];
    const { size } = this;
    if (size === 0) return;
    const activity = activities[variable];
    let position = 1;
    for (let child = 2; child <= size; child = 2 * position) {
      if (child < size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      const larger = heap[child];
      if (activities[larger] <= activity) break;
      heap[position] = larger;
      positions[larger] = position;
      position = child;
    }
    heap[position] = variable;
    positions[variable] = position;
  }
}
