import { literalOf, resized, variableOf } from '@pincer/core';
import { type IntStack, RadixSorter } from './arrays.js';

const NONE = -1;
const LAST_STAMP = 2 ** 30 - 1;

/** Variable move-to-front: Biere and Fröhlich, "Evaluating CDCL Variable Scoring Schemes". */
export class VmtfQueue {
  private older: Int32Array = new Int32Array(0);
  private newer: Int32Array = new Int32Array(0);
  /** They rise from the oldest variable to the newest. */
  private stamps: Int32Array = new Int32Array(0);
  private readonly sorter = new RadixSorter();
  private newest = NONE;
  private oldest = NONE;
  /** Every variable newer than this one is assigned. */
  private cursor = NONE;

  resize(capacity: number): void {
    this.older = resized(this.older, capacity);
    this.newer = resized(this.newer, capacity);
    this.stamps = resized(this.stamps, capacity);
  }

  /** A new variable comes last: those of an encoding mostly follow from the others. */
  add(variable: number): void {
    const { oldest } = this;
    this.older[variable] = NONE;
    this.newer[variable] = oldest;
    if (oldest === NONE) this.newest = variable;
    else this.older[oldest] = variable;
    this.stamps[variable] = oldest === NONE ? 0 : this.stamps[oldest] - 1;
    this.oldest = variable;
    if (this.cursor === NONE) this.cursor = variable;
  }

  /** Moves variables to the front, and keeps their order among themselves. */
  bumpAll(variables: IntStack): void {
    this.sorter.sort(variables, this.stamps);
    for (let i = 0; i < variables.size; i++) this.prioritize(variables.items[i]);
  }

  prioritize(variable: number): void {
    const { older, newer, newest } = this;
    this.cursor = variable;
    if (variable === newest) return;
    if (this.stamps[newest] === LAST_STAMP) this.renumber();
    older[newer[variable]] = older[variable];
    if (variable === this.oldest) this.oldest = newer[variable];
    else newer[older[variable]] = newer[variable];
    older[variable] = newest;
    newer[variable] = NONE;
    newer[newest] = variable;
    this.stamps[variable] = this.stamps[newest] + 1;
    this.newest = variable;
  }

  /** Takes back the variables of `trail` from `start` up to `end`. */
  release(trail: Int32Array, start: number, end: number): void {
    const { stamps } = this;
    let cursor = this.cursor === NONE ? this.oldest : this.cursor;
    let newestStamp = stamps[cursor];
    for (let i = start; i < end; i++) {
      const variable = variableOf(trail[i]);
      if (stamps[variable] <= newestStamp) continue;
      cursor = variable;
      newestStamp = stamps[variable];
    }
    this.cursor = cursor;
  }

  rewind(): void {
    this.cursor = this.newest;
  }

  /** The unassigned variable to decide next. There must be one. */
  peek(values: Int8Array): number {
    const { older } = this;
    let variable = this.cursor;
    while (values[literalOf(variable)] !== 0) variable = older[variable];
    this.cursor = variable;
    return variable;
  }

  precedes(variable: number, other: number): boolean {
    return this.stamps[variable] > this.stamps[other];
  }

  private renumber(): void {
    let stamp = 0;
    for (let v = this.newest; v !== NONE; v = this.older[v]) this.stamps[v] = stamp--;
  }
}
