import { ALWAYS, type AllDifferent, type Task } from '@pincer/core';
import type { Draft } from '../draft.js';
import { findComponents, graphOf } from '../graph.js';
import { differencesOf } from '../row-shapes.js';
import { type Usage, usageOf } from '../usage.js';

/** Columns that `all-different` constraints connect. */
interface Group {
  readonly columns: number[];
  /** What all its columns share, or `undefined` once one of them differs. */
  profile: string | undefined;
  clique: readonly number[];
}

/** Whether it speaks of columns alone, and only of which of them are equal. */
function isValueBlind({ items }: AllDifferent): boolean {
  return items.every(({ column, offset }) => column >= 0 && offset === items[0].offset);
}

/** A column's bounds and ceilings, if it has no cost, and no row but ones like column ≤ other. */
function profileOf(draft: Draft, usage: Usage, column: number): string | undefined {
  const { starts, places, rows } = usage;
  if (draft.costs[column] !== 0n) return undefined;
  const ceilings: string[] = [];
  for (let i = starts[column]; i < starts[column + 1]; i++) {
    const row = rows[places[i]];
    const sides = differencesOf(draft, row);
    if (row.guard !== ALWAYS || sides.length !== 1 || sides[0].earlier !== column) return undefined;
    ceilings.push(`${sides[0].later}:${sides[0].gap}`);
  }
  draft.meter.add(30 * (1 + ceilings.length));
  return `${draft.lower[column]} ${draft.upper[column]} ${ceilings.sort()}`;
}

function fixClique(draft: Draft, { columns, clique }: Group): void {
  const lowest = draft.lower[columns[0]];
  for (const [place, column] of clique.entries()) draft.fix(column, lowest + place);
  draft.postsolve.push({
    lower(point) {
      const names = new Map<number, number>();
      for (const column of [...clique, ...columns]) {
        if (!names.has(point[column])) names.set(point[column], lowest + names.size);
      }
      for (const column of columns) point[column] = names.get(point[column]) as number;
    },
  });
}

/**
 * Gives the columns of a largest `all-different` the lowest values in turn, where values are mere
 * names, as colours are. That holds in a group whose columns have the same bounds and the same
 * ceilings, and meet nothing else. Rename a solution's values, in order of first use with the
 * clique first, to the lowest ones. What differed still does, and the greatest value does not rise.
 */
export function* breakValueSymmetry(draft: Draft): Task {
  const { meter, columnCount } = draft;
  const blind = draft.globals.filter((one) => one.kind === 'all-different').filter(isValueBlind);
  if (blind.length === 0) return;
  const usage = yield* usageOf(draft);
  const blindUses = new Int32Array(columnCount);
  const ends: number[] = [];
  for (const { items } of blind) {
    for (const { column } of items) {
      blindUses[column]++;
      ends.push(column, items[0].column);
    }
    if (meter.add(10 + 3 * items.length)) yield meter.take();
  }
  const graph = yield* graphOf(columnCount, ends, 'undirected', meter);
  const components = yield* findComponents(graph, meter);
  const groups = new Map<number, Group>();
  for (let column = 0; column < columnCount; column++) {
    if (meter.add(1)) yield meter.take();
    if (blindUses[column] === 0) continue;
    const isFree = blindUses[column] === usage.otherUses[column];
    const profile = isFree ? profileOf(draft, usage, column) : undefined;
    const group = groups.get(components[column]) ?? { columns: [], profile, clique: [] };
    groups.set(components[column], group);
    group.columns.push(column);
    if (group.profile !== profile) group.profile = undefined;
  }
  for (const { items, guard } of blind) {
    const group = groups.get(components[items[0]?.column]);
    if (!group || guard !== ALWAYS || items.length <= group.clique.length) continue;
    group.clique = items.map(({ column }) => column);
  }
  for (const group of groups.values()) {
    if (group.profile !== undefined && group.clique.length > 1) fixClique(draft, group);
  }
}
