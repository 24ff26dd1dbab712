import {
  ALWAYS,
  type Circuit,
  isNegated,
  type Meter,
  negate,
  type Row,
  variableOf,
} from '@pincer/core';

const VIOLATION = 1e-3;
/** The minimum cut takes time in the cube of the number of groups. */
const MOST_GROUPS = 150;

/** Σ sign·literals ≤ most, wherever the guard is true. */
function rowOf(literals: readonly number[], sign: 1 | -1, most: number, guard: number): Row {
  const terms = new Map<number, number>();
  let upper = most;
  const add = (literal: number, weight: number): void => {
    const signed = isNegated(literal) ? -weight : weight;
    terms.set(variableOf(literal), (terms.get(variableOf(literal)) ?? 0) + signed);
    if (isNegated(literal)) upper -= weight;
  };
  for (const literal of literals) add(literal, sign);
  if (guard !== ALWAYS) add(negate(guard), most - Math.max(most, sign > 0 ? literals.length : 0));
  const kept = [...terms].filter(([, value]) => value !== 0);
  return { columns: kept.map(([column]) => column), values: kept.map(([, value]) => value), upper };
}

/** The groups of vertices that the arcs with a flow of at least `least` join. */
function groupsOf(
  { vertexCount, from, to }: Circuit,
  flows: Float64Array,
  least: number,
): number[][] {
  const groupOf = Array.from({ length: vertexCount }, (_, vertex) => [vertex]);
  for (let arc = 0; arc < flows.length; arc++) {
    if (flows[arc] < least || groupOf[from[arc]] === groupOf[to[arc]]) continue;
    const [small, large] = [groupOf[from[arc]], groupOf[to[arc]]].sort(
      (a, b) => a.length - b.length,
    );
    for (const vertex of small) {
      large.push(vertex);
      groupOf[vertex] = large;
    }
  }
  return [...new Set(groupOf)];
}

/** Each cut of a phase that less than two units cross (Stoer and Wagner, "A Simple Min-Cut Algorithm"). */
function* lightCuts(
  circuit: Circuit,
  flows: Float64Array,
  groups: number[][],
): Generator<number[]> {
  const placeOf = new Int32Array(circuit.vertexCount);
  for (const [place, group] of groups.entries())
    for (const vertex of group) placeOf[vertex] = place;
  const weights = groups.map(() => new Float64Array(groups.length));
  for (let arc = 0; arc < flows.length; arc++) {
    weights[placeOf[circuit.from[arc]]][placeOf[circuit.to[arc]]] += flows[arc];
    weights[placeOf[circuit.to[arc]]][placeOf[circuit.from[arc]]] += flows[arc];
  }
  for (const active = [...groups.keys()]; active.length > 1; ) {
    // Orders the groups so that each is the most tightly joined to those before it.
    const pulls = new Float64Array(groups.length);
    for (let i = 1; i < active.length; i++) {
      let best = i;
      for (let j = i; j < active.length; j++) {
        pulls[active[j]] += weights[active[i - 1]][active[j]];
        if (pulls[active[j]] > pulls[active[best]]) best = j;
      }
      [active[i], active[best]] = [active[best], active[i]];
    }
    const last = active.pop() as number;
    const kept = active[active.length - 1];
    if (pulls[last] < 2 - VIOLATION) yield groups[last];
    groups[kept] = groups[kept].concat(groups[last]);
    for (const other of active) {
      weights[kept][other] += weights[last][other];
      weights[other][kept] = weights[kept][other];
    }
  }
}

function* degreeRows(
  { vertexCount, from, to, used, guard }: Circuit,
  flows: Float64Array,
): Generator<Row> {
  for (const ends of [from, to]) {
    const degrees = new Float64Array(vertexCount);
    for (let arc = 0; arc < flows.length; arc++) degrees[ends[arc]] += flows[arc];
    const literals = Array.from(degrees, (degree): number[] | undefined =>
      Math.abs(degree - 1) > VIOLATION ? [] : undefined,
    );
    for (let arc = 0; arc < flows.length; arc++) literals[ends[arc]]?.push(used[arc]);
    for (const [vertex, some] of literals.entries()) {
      const sign = degrees[vertex] > 1 ? 1 : -1;
      if (some) yield rowOf(some, sign, sign, guard);
    }
  }
}

function restOf(subset: readonly number[], vertexCount: number): Set<number> {
  const rest = new Set(Array(vertexCount).keys());
  for (const vertex of subset) rest.delete(vertex);
  return rest;
}

/**
 * Rows of a circuit that this point may break: one arc into and out of each vertex, and fewer arcs
 * than vertices within any proper subset (Dantzig, Fulkerson and Johnson's subtour elimination).
 */
export function* circuitRows(circuit: Circuit, point: Float64Array, meter: Meter): Generator<Row> {
  const { vertexCount, from, to, used, guard } = circuit;
  const flows = Float64Array.from(used, (literal) =>
    isNegated(literal) ? 1 - point[variableOf(literal)] : point[variableOf(literal)],
  );
  meter.add(6 * used.length);
  yield* degreeRows(circuit, flows);
  let subsets: Iterable<number[]> = groupsOf(circuit, flows, VIOLATION);
  if ((subsets as number[][]).length === 1) {
    const groups = groupsOf(circuit, flows, 1 - VIOLATION);
    subsets = groups.length <= MOST_GROUPS ? lightCuts(circuit, flows, groups) : [];
    meter.add(Math.min(groups.length, MOST_GROUPS) ** 3 / 8);
  }
  const leaving = Array.from({ length: vertexCount }, (): number[] => []);
  for (let arc = 0; arc < used.length; arc++) leaving[from[arc]].push(arc);
  for (const subset of subsets) {
    // Given the degrees, a subset and its complement say the same, and the smaller has fewer arcs.
    const inside = 2 * subset.length <= vertexCount ? new Set(subset) : restOf(subset, vertexCount);
    const inner: number[] = [];
    for (const vertex of inside) {
      for (const arc of leaving[vertex]) if (inside.has(to[arc])) inner.push(used[arc]);
      meter.add(2 + leaving[vertex].length);
    }
    yield rowOf(inner, 1, inside.size - 1, guard);
  }
}
