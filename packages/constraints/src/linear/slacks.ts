import type { Meter } from '@pincer/core';
import { IntStack } from '@pincer/sat';
import type { Domains } from '../engine/domains.js';
import { NONE } from '../engine/integer-trail.js';
import { Lists } from '../engine/lists.js';
import type { Rows } from './rows.js';

/** Keeps each row's slack in step with the two trails, and queues the rows that may infer. */
export class Slacks {
  /** The rows of each literal and integer, with its weight. A guard has weight 0. */
  private readonly ofLiterals = new Lists();
  private readonly ofIntegers = new Lists();
  private seenLiterals = 0;
  private seenEntries = 0;
  /** Each pass reverses the order of the last, so a chain of rows settles in both directions. */
  private thisPass = new IntStack();
  private nextPass = new IntStack();

  constructor(
    private readonly domains: Domains,
    private readonly rows: Rows,
    private readonly meter: Meter,
  ) {}

  get hasWork(): boolean {
    const { trail, integers } = this.domains;
    if (this.seenLiterals < trail.trailSize || this.seenEntries < integers.size) return true;
    return this.thisPass.size + this.nextPass.size > 0;
  }

  watch(row: number): void {
    const { starts, middles, keys, weights, guards, isQueued } = this.rows;
    for (let term = starts[row]; term < starts[row + 1]; term++) {
      (term < middles[row] ? this.ofLiterals : this.ofIntegers).add(keys[term], row, weights[term]);
    }
    if (!this.domains.isTrue(guards[row])) this.ofLiterals.add(guards[row], row, 0);
    isQueued[row] = 1;
    this.nextPass.push(row);
  }

  /** A queued row, or `NONE`. */
  nextRow(): number {
    if (this.thisPass.size === 0) {
      const { thisPass, nextPass } = this;
      if (nextPass.size === 0) return NONE;
      this.thisPass = nextPass;
      this.nextPass = thisPass;
    }
    const row = this.thisPass.items[--this.thisPass.size];
    this.rows.isQueued[row] = 0;
    return row;
  }

  update(): void {
    const { trail, trailSize } = this.domains.trail;
    const { integers, before, after, size } = this.domains.integers;
    while (this.seenLiterals < trailSize) this.take(this.ofLiterals, trail[this.seenLiterals++], 1);
    for (let entry = this.seenEntries; entry < size; entry++) {
      if (integers[entry] === NONE) continue;
      this.take(this.ofIntegers, integers[entry], after[entry] - before[entry]);
    }
    this.seenEntries = size;
  }

  backtrack(trailSize: number): void {
    const { trail } = this.domains.trail;
    const { integers, before, after, positions } = this.domains.integers;
    while (this.seenLiterals > trailSize) this.give(this.ofLiterals, trail[--this.seenLiterals], 1);
    while (this.seenEntries > 0 && positions[this.seenEntries - 1] > trailSize) {
      const entry = --this.seenEntries;
      if (integers[entry] === NONE) continue;
      this.give(this.ofIntegers, integers[entry], after[entry] - before[entry]);
    }
    while (this.nextRow() !== NONE);
  }

  forgetEntries(): void {
    this.seenEntries = 0;
  }

  private take(lists: Lists, key: number, rise: number): void {
    if (!lists.has(key)) return;
    const start = lists.spans[2 * key];
    const end = lists.spans[2 * key + 1];
    if (start === end) return;
    const { items, weights } = lists;
    const { slacks, rootSlacks, greatestSpans, isQueued, guards } = this.rows;
    const { values, level } = this.domains.trail;
    for (let i = start; i < end; i++) {
      const row = items[i];
      const slack = slacks[row] - weights[i] * rise;
      slacks[row] = slack;
      if (level === 0) rootSlacks[row] = slack;
      if (slack >= greatestSpans[row] || isQueued[row] === 1) continue;
      const guard = values[guards[row]];
      if (guard < 0 || (guard === 0 && slack >= 0)) continue;
      isQueued[row] = 1;
      this.nextPass.push(row);
    }
    this.meter.add(2 + end - start);
  }

  private give(lists: Lists, key: number, rise: number): void {
    if (!lists.has(key)) return;
    const { spans, items, weights } = lists;
    const { slacks } = this.rows;
    for (let i = spans[2 * key], end = spans[2 * key + 1]; i < end; i++) {
      slacks[items[i]] += weights[i] * rise;
    }
  }
}
