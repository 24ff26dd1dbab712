import { type Meter, negate } from '@pincer/core';
import { IntStack } from '@pincer/sat';
import type { Domains } from '../engine/domains.js';
import { NONE } from '../engine/integer-trail.js';
import { minus, type Point } from '../engine/propagator.js';
import type { Reason } from '../engine/reason.js';
import type { TrailReader } from '../engine/scheduler.js';
import { CycleCut } from './cycle-cut.js';
import { explainRow } from './explain.js';
import { Rows } from './rows.js';
import { Slacks } from './slacks.js';
import type { Terms } from './terms.js';

/** A bound that has moved this often at one level may be creeping round a cycle of rows. */
const CREEP_DEPTH = 8;
/** After this many moves it is left to branching, which keeps the trail short. */
const MAX_DEPTH = 1000;
const ROWS_PER_CALL = 500;

/**
 * Bounds propagation for all linear and pseudo-Boolean rows. A cue is the term that was pushed, or
 * ~row when the row's guard was refuted.
 */
export class LinearPropagator implements TrailReader {
  private readonly rows = new Rows();
  private readonly slacks: Slacks;
  private readonly cycleCut: CycleCut;
  /** Triples of a row, its cursor before it moved, and the size of the solver's trail then. */
  private readonly cursorMoves = new IntStack();

  constructor(
    private readonly domains: Domains,
    private readonly meter: Meter,
  ) {
    this.slacks = new Slacks(domains, this.rows, meter);
    this.cycleCut = new CycleCut(domains, this.rows, meter);
  }

  get hasWork(): boolean {
    return this.rows.count > 0 && this.slacks.hasWork;
  }

  /** The terms are sorted and not fixed, at level 0. */
  add(literals: Terms, integers: Terms, bound: number, slack: number, guard: number): void {
    const { rows } = this;
    this.slacks.update();
    const row = rows.add(literals.size, integers.size);
    let term = rows.starts[row];
    for (const { size, keys, weights, spans } of [literals, integers]) {
      for (let i = 0; i < size; i++, term++) {
        rows.keys[term] = keys[i];
        rows.weights[term] = weights[i];
        rows.spans[term] = spans[i];
      }
      if (size > 0) rows.greatestSpans[row] = Math.max(rows.greatestSpans[row], spans[0]);
    }
    rows.guards[row] = guard;
    rows.bounds[row] = bound;
    rows.slacks[row] = rows.rootSlacks[row] = slack;
    this.slacks.watch(row);
  }

  propagate(): boolean {
    const { domains, slacks } = this;
    const { trailSize } = domains.trail;
    for (let i = 0; i < ROWS_PER_CALL && domains.trail.trailSize === trailSize; i++) {
      slacks.update();
      const row = slacks.nextRow();
      if (row === NONE) break;
      if (!this.propagateRow(row)) return false;
    }
    return true;
  }

  explain(cue: number, reason: Reason, needed: number): void {
    const { rows, domains } = this;
    const row = cue < 0 ? ~cue : rows.rowOf[cue];
    let room = rows.rootSlacks[row];
    if (cue >= 0) {
      // The inference is that −x ≥ needed, and its negation that x ≥ 1 − needed.
      const isLiteral = cue < rows.middles[row];
      const gain = isLiteral ? 1 : 1 - needed - domains.integers.rootLowers[rows.keys[cue]];
      room -= rows.weights[cue] * gain;
      reason.addLiteral(rows.guards[row]);
    }
    this.meter.add(explainRow(domains, rows, row, cue, room));
  }

  backtrack(trailSize: number): void {
    const { cursorMoves } = this;
    const { items } = cursorMoves;
    for (; cursorMoves.size > 0 && items[cursorMoves.size - 1] > trailSize; cursorMoves.size -= 3) {
      this.rows.cursors[items[cursorMoves.size - 3]] = items[cursorMoves.size - 2];
    }
    this.slacks.backtrack(trailSize);
  }

  forgetEntries(): void {
    this.slacks.forgetEntries();
  }

  holds(point: Point, cue?: number): boolean {
    const { starts, middles, keys, weights, guards, bounds, rowOf } = this.rows;
    const rows = cue === undefined ? this.cycleCut.summed : [cue < 0 ? ~cue : rowOf[cue]];
    return rows.every((row) => {
      let sum = 0n;
      for (let term = starts[row]; term < starts[row + 1]; term++) {
        const value = term < middles[row] ? point.isTrue(keys[term]) : point.valueOf(keys[term]);
        sum += BigInt(weights[term]) * BigInt(value);
      }
      return sum <= bounds[row] || !point.isTrue(guards[row]);
    });
  }

  private propagateRow(row: number): boolean {
    const { domains, rows } = this;
    const slack = rows.slacks[row];
    this.meter.add(4);
    if (slack < 0) return domains.setTrue(negate(rows.guards[row]), ~row);
    if (!domains.isTrue(rows.guards[row])) return true;
    this.pushLiterals(row, slack);
    return this.pushIntegers(row, slack);
  }

  private pushLiterals(row: number, slack: number): void {
    const { domains, cursorMoves } = this;
    const { cursors, middles, keys, weights } = this.rows;
    const { values } = domains.trail;
    const start = cursors[row];
    let term = start;
    for (; term < middles[row] && weights[term] > slack; term++) {
      if (values[keys[term]] === 0) domains.setTrue(negate(keys[term]), term);
    }
    if (term === start) return;
    this.meter.add((term - start) >> 1);
    cursors[row] = term;
    cursorMoves.push(row);
    cursorMoves.push(start);
    cursorMoves.push(domains.trail.trailSize);
  }

  private pushIntegers(row: number, slack: number): boolean {
    const { domains } = this;
    const { integers } = domains;
    const { lowers } = integers;
    const { starts, middles, keys, weights, spans } = this.rows;
    let creeping = NONE;
    let term = middles[row];
    for (; term < starts[row + 1] && spans[term] > slack; term++) {
      const integer = keys[term];
      if (weights[term] * -(lowers[minus(integer)] + lowers[integer]) <= slack) continue;
      const depth = integers.depthOf(minus(integer));
      if (depth >= MAX_DEPTH) continue;
      if (depth >= CREEP_DEPTH) creeping = minus(integer);
      const upper = lowers[integer] + Math.floor(slack / weights[term]);
      if (!domains.setUpper(integer, upper, term)) return false;
    }
    this.meter.add(term - middles[row]);
    return creeping === NONE || this.cycleCut.shortcut(creeping);
  }
}
