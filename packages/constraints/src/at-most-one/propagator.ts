import { type Meter, negate } from '@pincer/core';
import { IntStack } from '@pincer/sat';
import type { Domains } from '../engine/domains.js';
import { Lists } from '../engine/lists.js';
import type { Point } from '../engine/propagator.js';
import type { TrailReader } from '../engine/scheduler.js';

/** Groups of literals of which at most one is true. It acts as their binary clauses would. */
export class AtMostOnePropagator implements TrailReader {
  /** Each group is its size, and then its literals. */
  private readonly groups = new IntStack();
  private readonly groupsOf = new Lists();
  private seen = 0;
  private current = 0;

  constructor(
    private readonly domains: Domains,
    private readonly meter: Meter,
  ) {}

  get hasWork(): boolean {
    return this.groups.size > 0 && this.seen < this.domains.trail.trailSize;
  }

  /** The literals are unassigned, at level 0. */
  add(literals: Int32Array, size: number): void {
    const group = this.groups.size;
    this.groups.push(size);
    for (let i = 0; i < size; i++) {
      this.groups.push(literals[i]);
      this.groupsOf.add(literals[i], group, 0);
    }
  }

  propagate(): boolean {
    const { domains, groupsOf } = this;
    const { trail, trailSize, values } = domains.trail;
    const { spans, items } = groupsOf;
    const members = this.groups.items;
    while (this.seen < trailSize) {
      const literal = trail[this.seen++];
      if (!groupsOf.has(literal)) continue;
      for (let i = spans[2 * literal]; i < spans[2 * literal + 1]; i++) {
        const group = items[i];
        this.current = group;
        this.meter.add(2 + members[group]);
        for (let j = group + members[group]; j > group; j--) {
          const other = members[j];
          if (other === literal || values[other] < 0) continue;
          if (!domains.setTrueBy(negate(other), literal)) return false;
        }
      }
    }
    return true;
  }

  backtrack(trailSize: number): void {
    this.seen = Math.min(this.seen, trailSize);
  }

  holds(point: Point): boolean {
    const { items } = this.groups;
    const members = items.subarray(this.current + 1, this.current + 1 + items[this.current]);
    return members.filter((literal) => point.isTrue(literal)).length <= 1;
  }
}
