import { type Circuit, negate } from '@pincer/core';
import { IntStack } from '@pincer/sat';
import type { Engine } from '../engine/engine.js';
import type { Point, Propagator } from '../engine/propagator.js';
import type { Reason } from '../engine/reason.js';

const NO_ARC = -1;
/** The tag of the guard's watch. Any other tag, and each cue, is an arc. */
const GUARD = -1;

/**
 * Joins the used arcs into paths, and forbids each arc that would close one too soon: "check" and
 * "prevent" in Francis and Stuckey, "Explaining Circuit Propagation". Rows keep the degrees.
 */
export class Subtours implements Propagator {
  private readonly leaving: Int32Array;
  /** For a vertex at an end of a path: the other end, and the number of vertices on the path. */
  private readonly otherEnds: Int32Array;
  private readonly lengths: Int32Array;
  private readonly pending = new IntStack();
  /** Five numbers for each join: the arc, the path's two ends, its first part's length, the trail. */
  private readonly joins = new IntStack();

  constructor(
    private readonly engine: Engine,
    private readonly circuit: Circuit,
    private readonly arcsFrom: readonly (readonly number[])[],
    private readonly guard: number,
  ) {
    this.leaving = new Int32Array(circuit.vertexCount).fill(NO_ARC);
    this.otherEnds = Int32Array.from(this.leaving.keys());
    this.lengths = new Int32Array(circuit.vertexCount).fill(1);
    const watcher = engine.addPropagator(this);
    watcher.onTrue(guard, GUARD);
    for (const [arc, literal] of circuit.used.entries()) watcher.onTrue(literal, arc);
    this.notify(GUARD);
  }

  notify(tag: number): void {
    const { used } = this.circuit;
    if (tag !== GUARD) this.pending.push(tag);
    for (let arc = 0; tag === GUARD && arc < used.length; arc++) {
      if (this.engine.domains.isTrue(used[arc])) this.pending.push(arc);
    }
  }

  propagate(): boolean {
    const { pending } = this;
    if (!this.engine.domains.isTrue(this.guard)) pending.size = 0;
    while (pending.size > 0) if (!this.join(pending.items[--pending.size])) return false;
    return true;
  }

  explain(closing: number, reason: Reason): void {
    const { from, to, used } = this.circuit;
    reason.addLiteral(this.guard);
    for (let vertex = to[closing]; vertex !== from[closing]; vertex = to[this.leaving[vertex]]) {
      reason.addLiteral(used[this.leaving[vertex]]);
    }
  }

  backtrack(trailSize: number): void {
    const { joins, otherEnds, lengths } = this;
    const { from, to } = this.circuit;
    this.pending.size = 0;
    for (; joins.size > 0 && joins.items[joins.size - 1] > trailSize; joins.size -= 5) {
      const arc = joins.items[joins.size - 5];
      const first = joins.items[joins.size - 4];
      const last = joins.items[joins.size - 3];
      const firstLength = joins.items[joins.size - 2];
      this.leaving[from[arc]] = NO_ARC;
      lengths[last] = lengths[first] - firstLength;
      lengths[first] = firstLength;
      otherEnds[first] = from[arc];
      otherEnds[last] = to[arc];
    }
  }

  holds(point: Point): boolean {
    const { vertexCount, to, used } = this.circuit;
    if (!point.isTrue(this.guard)) return true;
    const visited = new Set<number>();
    let vertex = 0;
    while (!visited.has(vertex)) {
      visited.add(vertex);
      const arcs = this.arcsFrom[vertex].filter((arc) => point.isTrue(used[arc]));
      if (arcs.length !== 1) return false;
      vertex = to[arcs[0]];
    }
    return vertex === 0 && visited.size === vertexCount;
  }

  /** The rows have run, so the arc leaves the end of one path and enters the start of one. */
  private join(arc: number): boolean {
    const { leaving, otherEnds, lengths, joins } = this;
    const { vertexCount, from, to, used } = this.circuit;
    const { domains, meter } = this.engine;
    const first = otherEnds[from[arc]];
    const last = otherEnds[to[arc]];
    // It is known already, or it closes the whole tour.
    if (leaving[from[arc]] !== NO_ARC || first === to[arc]) return true;
    joins.push(arc);
    joins.push(first);
    joins.push(last);
    joins.push(lengths[first]);
    joins.push(domains.trail.trailSize);
    leaving[from[arc]] = arc;
    otherEnds[first] = last;
    otherEnds[last] = first;
    lengths[first] += lengths[last];
    lengths[last] = lengths[first];
    meter.add(8 + (this.arcsFrom[last].length >> 1));
    if (lengths[first] === vertexCount) return true;
    for (const closing of this.arcsFrom[last]) {
      if (to[closing] === first && !domains.setTrue(negate(used[closing]), closing)) return false;
    }
    return true;
  }
}
