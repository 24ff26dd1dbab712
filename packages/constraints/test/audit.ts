import { negate } from '@pincer/core';
import type { Audit, Domains } from '../src/engine/domains.js';
import { type Integer, minus, type Point } from '../src/engine/propagator.js';

/** A wider domain is tried only at its ends and its middle. */
const EVERY_VALUE = 12;
/** These bound a sum with positive weights from above. */
const SUMS = ['LinearPropagator', 'WideCost'];

/** The bounds at level 0, narrowed by the premises. */
class Box {
  private readonly lowers = new Map<Integer, number>();
  private readonly literals = new Set<number>();

  constructor(private readonly domains: Domains) {}

  lower(integer: Integer) {
    return this.lowers.get(integer) ?? this.domains.integers.rootLowers[integer];
  }

  has(literal: number) {
    const isRoot = this.domains.isTrue(literal) && this.domains.trail.levels[literal >> 1] === 0;
    return isRoot || this.literals.has(literal);
  }

  /** Returns false when that empties the box. */
  add(key: number, bound: number): boolean {
    if (key < 0) {
      this.lowers.set(~key, Math.max(bound, this.lower(~key)));
      return this.lower(~key) <= -this.lower(minus(~key));
    }
    if (this.has(negate(key))) return false;
    this.literals.add(key);
    const integer = this.domains.literals.integerOf(key);
    return integer < 0 || this.add(~integer, this.domains.literals.boundOf(key));
  }

  valuesOf(integer: Integer) {
    const lower = this.lower(integer);
    const width = -this.lower(minus(integer)) - lower;
    if (width > EVERY_VALUE) return [lower, lower + Math.floor(width / 2), lower + width];
    return Array.from({ length: width + 1 }, (_, i) => lower + i);
  }
}

/** Tries every point of the box, over whatever `holds` turns out to read. */
function hasPoint(domains: Domains, box: Box, holds: (point: Point) => boolean) {
  const path: { choice: number; count: number }[] = [];
  do {
    const values = new Map<number, number>();
    const choose = (key: number, options: () => number[]): number => {
      if (!values.has(key)) {
        const list = options();
        path[values.size] ??= { choice: 0, count: list.length };
        values.set(key, list[path[values.size].choice]);
      }
      return values.get(key) as number;
    };
    const point: Point = {
      valueOf: (integer) =>
        integer & 1
          ? 0 - point.valueOf(minus(integer))
          : choose(~integer, () => box.valuesOf(integer)),
      isTrue(literal) {
        if (box.has(literal) || box.has(negate(literal))) return box.has(literal);
        const integer = domains.literals.integerOf(literal);
        if (integer >= 0) return point.valueOf(integer) >= domains.literals.boundOf(literal);
        return choose(literal >> 1, () => [0, 1]) !== (literal & 1);
      },
    };
    if (holds(point)) return true;
    while (path.length > 0 && ++path[path.length - 1].choice === path[path.length - 1].count)
      path.pop();
  } while (path.length > 0);
  return false;
}

/** Whatever is read is as low as the box allows. If a sum is too great there, it is everywhere. */
function lowestPoint({ literals }: Domains, box: Box): Point {
  return {
    valueOf: (integer) => box.lower(integer),
    isTrue(literal) {
      const integer = literals.integerOf(literal);
      return box.has(literal) || (integer >= 0 && box.lower(integer) >= literals.boundOf(literal));
    },
  };
}

/**
 * Pass `audit` to `loadEngine`. It throws unless each reason holds at its inference, and leaves the
 * propagator's own `holds` no point at which the inference is false.
 */
export function createAudit() {
  const counts: Record<string, number> = {};
  const audit: Audit = (domains, propagator, cue) => {
    const { name } = propagator.constructor;
    const { keys, bounds, size } = domains.reason;
    counts[name] = (counts[name] ?? 0) + 1;
    const box = new Box(domains);
    let isEmpty = false;
    for (let i = 0; i < size; i++) {
      const isTrue = keys[i] < 0 ? domains.lower(~keys[i]) >= bounds[i] : domains.isTrue(keys[i]);
      // The last premise is the negated inference.
      if (!isTrue && i < size - 1) throw new Error(`${name} gave a reason that does not hold.`);
      isEmpty ||= !box.add(keys[i], bounds[i]);
    }
    if (isEmpty) return;
    const holds = (point: Point) => propagator.holds(point, cue);
    const isOneRow = cue !== undefined && SUMS.includes(name);
    if (isOneRow ? holds(lowestPoint(domains, box)) : hasPoint(domains, box, holds)) {
      throw new Error(`${name} gave a reason that does not imply its inference.`);
    }
  };
  return { audit, counts };
}
