import { ALWAYS, type Task } from '@pincer/core';
import { type Draft, fitsCost } from '../draft.js';
import { addHashes, hashTerm } from '../hash.js';
import { type Usage, usageOf } from '../usage.js';

/** Groups the columns that only rows name, and never as a guard, by a hash of their entries. */
function* groupColumns(
  draft: Draft,
  { starts, places, values, otherUses }: Usage,
  unitOf: (column: number) => number,
  seedOf: (column: number) => number,
): Task<number[][]> {
  const firsts = new Map<number, number>();
  const groups = new Map<number, number[]>();
  yield* draft.eachColumn((column) => {
    if (otherUses[column] > 0 || draft.lower[column] > 0) return;
    if (starts[column] === starts[column + 1]) return;
    const unit = unitOf(column);
    let hash = seedOf(column);
    draft.meter.add(12 + starts[column + 1] - starts[column]);
    for (let i = starts[column]; i < starts[column + 1]; i++) {
      if (values[i] === 0) return;
      hash = addHashes(hash, hashTerm(places[i], values[i] / unit));
    }
    const first = firsts.get(hash);
    if (first === undefined) firsts.set(hash, column);
    else if (groups.has(hash)) groups.get(hash)?.push(column);
    else groups.set(hash, [first, column]);
  });
  return [...groups.values()];
}

function isMultiple(usage: Usage, column: number, base: number, factor: number): boolean {
  const { starts, places, values } = usage;
  const shift = starts[column] - starts[base];
  if (starts[column + 1] - starts[base + 1] !== shift) return false;
  for (let i = starts[base]; i < starts[base + 1]; i++) {
    if (places[i + shift] !== places[i] || values[i + shift] !== factor * values[i]) return false;
  }
  return true;
}

/** With factor ≤ range + 1, base + factor·digit takes every value up to its greatest. */
function absorb(draft: Draft, base: number, digit: number, factor: number): void {
  const most = draft.upper[digit];
  draft.upper[base] += factor * most;
  draft.eliminate(digit);
  draft.postsolve.push({
    lift(point) {
      point[digit] = Math.min(most, Math.floor(point[base] / factor));
      point[base] -= factor * point[digit];
    },
    lower(point) {
      point[base] += factor * point[digit];
    },
  });
}

/** Joins columns that every row and the cost weigh as 1, 2, 4 and so on into one integer. */
export function* rebuildIntegers(draft: Draft): Task {
  const usage = yield* usageOf(draft);
  const { costs, upper, meter } = draft;
  const unitOf = (column: number): number => usage.values[usage.starts[column]];
  // Adding 0 turns −0 into 0.
  const seedOf = (column: number): number =>
    hashTerm(0, Number(costs[column]) / unitOf(column) + 0);
  const isAbsorbed = new Uint8Array(draft.columnCount);
  for (const group of yield* groupColumns(draft, usage, unitOf, seedOf)) {
    const byUnit = new Map(group.map((column) => [unitOf(column), column]));
    const units = Float64Array.from(byUnit.keys(), Math.abs).sort();
    for (const size of units) {
      if (meter.add(30)) yield meter.take();
      const base = byUnit.get(size) ?? byUnit.get(-size);
      while (base !== undefined && isAbsorbed[base] === 0) {
        const factor = upper[base] + 1;
        const digit = byUnit.get(factor * unitOf(base));
        if (digit === undefined || isAbsorbed[digit] === 1) break;
        if (costs[digit] !== BigInt(factor) * costs[base]) break;
        if (!isMultiple(usage, digit, base, factor)) break;
        if (!fitsCost(costs[base], factor * (upper[digit] + 1) - 1)) break;
        isAbsorbed[digit] = 1;
        absorb(draft, base, digit, factor);
      }
    }
  }
  yield* draft.eachRow((row) => {
    let end = row.start;
    for (let i = row.start; i < row.end; i++) {
      draft.columns[end] = draft.columns[i];
      draft.values[end] = draft.values[i];
      if (isAbsorbed[draft.columns[i]] === 0) end++;
    }
    row.end = end;
  });
}

/**
 * Of Booleans with the same terms that a row lets at most one be true, only the cheapest is needed:
 * it can stand in for any of the others.
 */
export function* dropDominatedColumns(draft: Draft): Task {
  const usage = yield* usageOf(draft);
  const { starts, places, values, rows } = usage;
  const { costs, meter } = draft;
  const rooms = new Float64Array(2 * rows.length).fill(Infinity);
  const groups = yield* groupColumns(
    draft,
    usage,
    () => 1,
    () => 0,
  );
  for (let place = 0; place < rows.length && groups.length > 0; place++) {
    const row = rows[place];
    if (row.guard !== ALWAYS) continue;
    draft.measure(row);
    rooms[2 * place] = row.upper - draft.least;
    rooms[2 * place + 1] = draft.greatest - row.lower;
    if (meter.add(4 + row.end - row.start)) yield meter.take();
  }
  for (const group of groups) {
    const kept = group.reduce((left, right) => (costs[right] < costs[left] ? right : left));
    let isExclusive = false;
    for (let i = starts[kept]; i < starts[kept + 1]; i++) {
      isExclusive ||= 2 * Math.abs(values[i]) > rooms[2 * places[i] + (values[i] > 0 ? 0 : 1)];
    }
    for (const column of isExclusive ? group : []) {
      if (meter.add(10 + starts[kept + 1] - starts[kept])) yield meter.take();
      if (column === kept || !isMultiple(usage, column, kept, 1)) continue;
      draft.fix(column, 0);
      draft.postsolve.push({
        lower(point) {
          point[kept] += point[column];
        },
      });
    }
  }
}
