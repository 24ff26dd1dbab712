import { ALWAYS, isNegated, literalOf, type Task, variableOf } from '@pincer/core';
import type { Draft, DraftRow } from '../draft.js';
import { type Difference, differencesOf } from '../row-shapes.js';
import { usageOf } from '../usage.js';

/** Where the Boolean `arc` is 1, the later rank is the greater. */
interface Step extends Difference {
  readonly arc: number;
  readonly row: DraftRow;
}

/** In place of a rank's column: the one vertex that a tour may enter with no rise in rank. */
const DEPOT = -1;

/** Spelt with a guard, or as earlier − later + M·arc ≤ side. */
function stepOf(draft: Draft, row: DraftRow): Step | undefined {
  if (row.guard !== ALWAYS) {
    const [difference, other] = differencesOf(draft, row);
    const isStep = difference?.gap >= 1 && !other && !isNegated(row.guard);
    return isStep ? { ...difference, arc: variableOf(row.guard), row } : undefined;
  }
  const sign = row.lower === -Infinity ? 1 : -1;
  if (row.end - row.start !== 3 || (sign < 0 && row.upper < Infinity)) return undefined;
  const [later, earlier, arc] = [0, 1, 2]
    .map((i) => ({
      column: draft.columns[row.start + i],
      value: sign * draft.values[row.start + i],
    }))
    .sort((left, right) => left.value - right.value);
  const side = sign > 0 ? row.upper : -row.lower;
  const isStep = later.value === -1 && earlier.value === 1 && arc.value > Math.max(1, side);
  if (!isStep || !draft.isBoolean(arc.column)) return undefined;
  if (draft.upper[earlier.column] - draft.lower[later.column] > side) return undefined;
  return {
    earlier: earlier.column,
    later: later.column,
    gap: arc.value - side,
    arc: arc.column,
    row,
  };
}

/** The Booleans of a row that says that exactly one of them is 1. */
function optionsOf(draft: Draft, row: DraftRow): number[] | undefined {
  const { start, end, lower, upper, guard } = row;
  if (guard !== ALWAYS || lower !== upper || Math.abs(lower) !== 1) return undefined;
  const columns = [...draft.columns.subarray(start, end)];
  const isOption = (column: number, i: number): boolean =>
    draft.isBoolean(column) && draft.values[start + i] === lower;
  return columns.every(isOption) ? columns : undefined;
}

interface Choice {
  readonly row: DraftRow;
  readonly arcs: readonly number[];
}

/** For each rank, the choice among the arcs that leave its vertex, and among those that enter it. */
function degreesOf(
  choices: readonly Choice[],
  steps: ReadonlyMap<number, Step>,
): Map<number, Choice>[] {
  const [outs, ins] = [new Map<number, Choice>(), new Map<number, Choice>()];
  const ranked = choices.map((choice) => ({
    choice,
    own: choice.arcs.flatMap((arc) => steps.get(arc) ?? []),
  }));
  // A choice with one step could be either, so it takes what the others leave.
  for (const { choice, own } of ranked.sort((left, right) => right.own.length - left.own.length)) {
    if (own.length === 0) break;
    const [{ earlier, later }] = own;
    if (!outs.has(earlier) && own.every((step) => step.earlier === earlier))
      outs.set(earlier, choice);
    else if (!ins.has(later) && own.every((step) => step.later === later)) ins.set(later, choice);
  }
  return [outs, ins];
}

/** The ends of each arc, or `undefined` if an arc leaves or enters two vertices. */
function endsOf(
  vertices: readonly number[],
  degrees: Map<number, Choice>[],
): Map<number, number[]> | undefined {
  const ends = new Map<number, number[]>();
  for (const [side, choices] of degrees.entries()) {
    for (const vertex of vertices) {
      for (const arc of (choices.get(vertex) as Choice).arcs) {
        const own = ends.get(arc) ?? [DEPOT, DEPOT];
        if (own[side] !== DEPOT) return undefined;
        own[side] = vertex;
        ends.set(arc, own);
      }
    }
  }
  return ends;
}

/** Drops the ranks if nothing else names them, and if each can count the stops before it. */
function* dropRanks(
  draft: Draft,
  ends: Map<number, number[]>,
  all: Map<number, Step>,
  stops: number,
): Task {
  const { starts, places, rows, otherUses } = yield* usageOf(draft);
  const steps = [...ends.keys()].flatMap((arc) => all.get(arc) ?? []);
  const own = new Set(steps.map(({ row }) => row));
  const ranks = new Set(steps.flatMap(({ earlier, later }) => [earlier, later]));
  const heads = new Set(Array.from(ends.values(), ([, head]) => head));
  const firsts = steps.filter(({ arc }) => ends.get(arc)?.[0] === DEPOT);
  const isPlain = ({ arc, later, gap }: Step): boolean => gap === 1 && ends.get(arc)?.[1] === later;
  const isFree = (rank: number): boolean =>
    otherUses[rank] === 0 &&
    draft.costs[rank] === 0n &&
    draft.lower[rank] === 0 &&
    (!heads.has(rank) || draft.upper[rank] >= stops - Number(firsts.length === 0)) &&
    places.subarray(starts[rank], starts[rank + 1]).every((place) => own.has(rows[place]));
  if (firsts.some(({ earlier }) => heads.has(earlier))) return;
  if (!steps.every(isPlain) || ![...ranks].every(isFree)) return;
  for (const row of own) draft.removeRow(row);
  for (const rank of ranks) draft.eliminate(rank);
  const firstRank = Number(firsts.length > 0);
  draft.postsolve.push({
    lift(point) {
      const next = new Map<number, number>();
      for (const [arc, [tail, head]] of ends) if (point[arc] === 1) next.set(tail, head);
      for (
        let stop = 0, vertex = next.get(DEPOT) ?? DEPOT;
        stop < stops && vertex !== DEPOT;
        stop++
      ) {
        point[vertex] = firstRank + stop;
        vertex = next.get(vertex) ?? DEPOT;
      }
    },
  });
}

/**
 * Rewrites the tours of Miller, Tucker and Zemlin as a `circuit`. Each vertex but the depot is left
 * and entered once, and ranks rise between them, so the arcs form cycles through the depot. The
 * depot is left or entered once, so there is one.
 */
export function* recogniseRankedTours(draft: Draft): Task {
  const choices: Choice[] = [];
  yield* draft.eachRow((row) => {
    const arcs = optionsOf(draft, row);
    if (arcs) choices.push({ row, arcs });
  });
  if (choices.length < 5) return;
  const steps = new Map<number, Step>();
  yield* draft.eachRow((row) => {
    const step = stepOf(draft, row);
    if (step) steps.set(step.arc, step);
    draft.meter.add(step ? 100 : 0);
  });
  if (steps.size === 0) return;
  const degrees = degreesOf(choices, steps);
  const vertices = [...degrees[0].keys()].filter((rank) => degrees[1].has(rank));
  const ends = vertices.length >= 2 && endsOf(vertices, degrees);
  if (!ends) return;
  const arcs = [...ends];
  const rises = ([arc, [tail, head]]: [number, number[]]): boolean =>
    tail === DEPOT ||
    head === DEPOT ||
    (steps.get(arc)?.earlier === tail && steps.get(arc)?.later === head);
  const depotChoices = [0, 1].flatMap((side) => {
    const count = arcs.filter(([, own]) => own[side] === DEPOT).length;
    const isDepots = (arc: number): boolean => ends.get(arc)?.[side] === DEPOT;
    return choices.filter((choice) => choice.arcs.length === count && choice.arcs.every(isDepots));
  });
  if (depotChoices.length === 0 || !arcs.every(rises)) return;
  yield* dropRanks(draft, ends, steps, vertices.length);
  const numbers = new Map([DEPOT, ...vertices].map((vertex, i) => [vertex, i]));
  const [from, to] = [0, 1].map((side) =>
    Int32Array.from(arcs, ([, own]) => numbers.get(own[side]) as number),
  );
  const used = Int32Array.from(arcs, ([arc]) => literalOf(arc));
  draft.globals.push({ kind: 'circuit', guard: ALWAYS, vertexCount: numbers.size, from, to, used });
  for (const { row } of depotChoices) draft.removeRow(row);
  for (const side of degrees)
    for (const vertex of vertices) draft.removeRow((side.get(vertex) as Choice).row);
}
