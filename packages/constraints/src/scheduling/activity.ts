import { type Interval, literalOf, negate } from '@pincer/core';
import type { Domains } from '../engine/domains.js';
import type { Engine, Shifted, Watcher } from '../engine/engine.js';
import { minus, type Point } from '../engine/propagator.js';
import { Sum } from '../linear/sum.js';

/** A task of a schedule on the engine. It ends at start + duration. */
export interface Activity {
  readonly start: Shifted;
  readonly duration: Shifted;
  readonly end: Shifted;
  /** True when it is present and lasts. Only then does it take a resource. */
  readonly active: number;
}

export function lowerOf(domains: Domains, { integer, offset }: Shifted): number {
  return domains.lower(integer) + offset;
}

export function upperOf(domains: Domains, { integer, offset }: Shifted): number {
  return domains.upper(integer) + offset;
}

export function valueAt(point: Point, { integer, offset }: Shifted): number {
  return point.valueOf(integer) + offset;
}

/** Adds the premise that the value is at least `bound`. */
export function assumeAtLeast(
  { reason, integers }: Domains,
  { integer, offset }: Shifted,
  bound: number,
): void {
  if (bound - offset > integers.rootLowers[integer]) reason.addAtLeast(integer, bound - offset);
}

export function assumeAtMost(
  { reason }: Domains,
  { integer, offset }: Shifted,
  bound: number,
): void {
  reason.addAtMost(integer, bound - offset);
}

export function negated({ integer, offset }: Shifted): Shifted {
  return { integer: minus(integer), offset: -offset };
}

/** The same task with time reversed, so that a rule on starts also serves for ends. */
export function mirrored(activity: Activity): Activity {
  return { ...activity, start: negated(activity.end), end: negated(activity.start) };
}

/** A literal that is true exactly when both are. */
export function conjoin({ solver, literals }: Engine, one: number, other: number): number {
  if (solver.isFixed(one) || solver.isFixed(other)) return solver.isFixed(one) ? other : one;
  if (solver.isFixed(negate(one)) || solver.isFixed(negate(other))) return negate(literals.truth);
  const both = literalOf(solver.addVariable());
  solver.addClause([negate(both), one]);
  solver.addClause([negate(both), other]);
  solver.addClause([both, negate(one), negate(other)]);
  return both;
}

/** Under a false guard no task is active, so the propagators need know nothing of guards. */
export function activityOf(engine: Engine, interval: Interval, guard: number): Activity {
  const { domains, literals } = engine;
  const start = engine.operand(interval.start);
  const duration = engine.operand(interval.duration);
  const lasts = literals.atLeast(duration.integer, 1 - duration.offset);
  const active = conjoin(engine, conjoin(engine, guard, engine.condition(interval.present)), lasts);
  const shortest = lowerOf(domains, duration);
  const longest = upperOf(domains, duration);
  engine.meter.add(40);
  if (shortest === longest) {
    return {
      start,
      duration,
      active,
      end: { integer: start.integer, offset: start.offset + shortest },
    };
  }
  const integer = engine.addInteger(
    lowerOf(domains, start) + shortest,
    upperOf(domains, start) + longest,
  );
  const end = { integer, offset: 0 };
  new Sum(engine).add(start, 1).add(duration, 1).add(end, -1).atMost(0).atLeast(0);
  return { start, duration, active, end };
}

export function watchActivity(watcher: Watcher, { start, duration, end, active }: Activity): void {
  watcher.onTrue(active);
  watcher.onLower(start.integer);
  watcher.onUpper(end.integer);
  if (start.integer === end.integer) return;
  watcher.onUpper(start.integer);
  watcher.onLower(end.integer);
  watcher.onLower(duration.integer);
}

/**
 * For `Propagator.holds`: the tasks are well formed, and at no start do the active ones demand more
 * than the capacity. It reads one task at a time, and stops at the first that does not fit.
 */
export function fitsAt(
  point: Point,
  activities: readonly (Activity & { readonly demand?: Shifted })[],
  capacity = 1,
): boolean {
  const placed: { from: number; to: number; load: number }[] = [];
  return activities.every(({ start, duration, end, active, demand }) => {
    if (!point.isTrue(active)) return true;
    const [from, to] = [valueAt(point, start), valueAt(point, end)];
    if (to <= from || to - from !== valueAt(point, duration)) return false;
    placed.push({ from, to, load: demand ? valueAt(point, demand) : 1 });
    return placed.every(({ from: time }) => {
      const running = placed.filter((task) => task.from <= time && time < task.to);
      return running.reduce((sum, { load }) => sum + load, 0) <= capacity;
    });
  });
}
