import { type Meter, variableOf } from '@pincer/core';
import { IntStack, type Propagation } from '@pincer/sat';
import type { Domains } from './domains.js';
import { BY_LITERAL, NONE } from './integer-trail.js';
import { Lists } from './lists.js';
import type { Propagator } from './propagator.js';

/** A propagator for many constraints, which reads the trails itself and is polled. */
export interface TrailReader extends Propagator {
  readonly hasWork: boolean;
  /** The integer trail is about to lose its entries at level 0. */
  forgetEntries?(): void;
}

/** Propagation pauses after this much work, so that the task can yield. */
const PAUSE_WORK = 20_000;

class Queue {
  private readonly waiting = new IntStack();
  private head = 0;

  push(item: number): void {
    this.waiting.push(item);
  }

  /** The oldest item, or `NONE`. */
  shift(): number {
    if (this.head < this.waiting.size) return this.waiting.items[this.head++];
    this.head = this.waiting.size = 0;
    return NONE;
  }
}

/** Runs the propagators to a fixpoint, the cheapest first. */
export class Scheduler {
  readonly literalWatches = new Lists();
  readonly boundWatches = new Lists();
  /** Their places here are their indices among the propagators. */
  private readonly readers: TrailReader[] = [];
  private readonly undoers: Propagator[] = [];
  private readonly isQueued: boolean[] = [];
  private readonly cheap = new Queue();
  private readonly costly = new Queue();
  private seenLiterals = 0;
  private seenEntries = 0;

  constructor(
    private readonly domains: Domains,
    private readonly propagators: Propagator[],
    private readonly meter: Meter,
  ) {}

  /** Readers come before all other propagators. */
  addReader(reader: TrailReader): void {
    this.readers.push(reader);
    this.register(reader);
  }

  add(propagator: Propagator): number {
    const index = this.register(propagator);
    this.enqueue(index);
    return index;
  }

  propagate(conflict: IntStack): Propagation {
    const { domains, meter } = this;
    const { trail } = domains;
    const pauseAt = meter.total + PAUSE_WORK;
    this.readLiterals();
    while (this.seenLiterals === trail.trailSize && meter.total < pauseAt) {
      this.readEntries();
      domains.running = this.next();
      if (domains.running === NONE) {
        if (trail.level === 0) this.forgetEntries();
        return 'fixpoint';
      }
      meter.add(4);
      if (this.propagators[domains.running].propagate()) continue;
      domains.explainer.writeClause(trail.trailSize, conflict);
      return 'conflict';
    }
    return 'unfinished';
  }

  backtrack(trailSize: number): void {
    // Levels that ended in a conflict among clauses were never seen here.
    if (trailSize >= this.seenLiterals) return;
    const { integers, explainer } = this.domains;
    for (const propagator of this.undoers) propagator.backtrack?.(trailSize);
    integers.shrink(integers.sizeAt(trailSize));
    explainer.backtrack(trailSize);
    this.seenLiterals = trailSize;
    this.seenEntries = integers.size;
    // The level returned to was at a fixpoint before its successor began.
    while (this.dequeue() !== NONE);
  }

  private register(propagator: Propagator): number {
    if (propagator.backtrack) this.undoers.push(propagator);
    this.isQueued.push(false);
    return this.propagators.push(propagator) - 1;
  }

  private next(): number {
    const { readers } = this;
    for (let i = 0; i < readers.length; i++) if (readers[i].hasWork) return i;
    return this.dequeue();
  }

  private enqueue(index: number): void {
    if (this.isQueued[index]) return;
    this.isQueued[index] = true;
    (this.propagators[index].isCostly ? this.costly : this.cheap).push(index);
  }

  private dequeue(): number {
    let index = this.cheap.shift();
    if (index === NONE) index = this.costly.shift();
    if (index !== NONE) this.isQueued[index] = false;
    return index;
  }

  /** Bound literals move their integers. Their binary clauses have already found any clash. */
  private readLiterals(): void {
    const { domains } = this;
    domains.fitVariables();
    const { integers, literals } = domains;
    const { places } = domains.reason;
    const { trail, trailSize } = domains.trail;
    for (let place = this.seenLiterals; place < trailSize; place++) {
      const literal = trail[place];
      places[variableOf(literal)] = place;
      this.wake(this.literalWatches, literal);
      const integer = literals.integerOf(literal);
      if (integer === NONE || literals.boundOf(literal) <= integers.lowers[integer]) continue;
      integers.raise(integer, literals.boundOf(literal), BY_LITERAL, literal);
    }
    this.meter.add(4 + trailSize - this.seenLiterals);
    this.seenLiterals = trailSize;
  }

  private readEntries(): void {
    const { integers, size } = this.domains.integers;
    for (let entry = this.seenEntries; entry < size; entry++) {
      if (integers[entry] !== NONE) this.wake(this.boundWatches, integers[entry]);
    }
    this.meter.add(3 * (size - this.seenEntries));
    this.seenEntries = size;
  }

  private wake(watches: Lists, key: number): void {
    if (!watches.has(key)) return;
    const { spans, items, weights } = watches;
    for (let i = spans[2 * key]; i < spans[2 * key + 1]; i++) {
      this.propagators[items[i]].notify?.(weights[i]);
      this.enqueue(items[i]);
      this.meter.add(1);
    }
  }

  /** Nothing at level 0 is ever explained. */
  private forgetEntries(): void {
    for (const reader of this.readers) reader.forgetEntries?.();
    this.domains.integers.shrink(0, true);
    this.domains.explainer.backtrack(-1);
    this.seenEntries = 0;
  }
}
