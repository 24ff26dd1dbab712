import { circuitRows } from '@pincer/constraints';
import { ALWAYS, createRandom, FormulaBuilder, literalOf, Meter, shuffle } from '@pincer/core';
import { solve } from '@pincer/solver';
import { bruteForce, randomModel } from '@pincer/testkit';
import { expect, test } from 'vitest';

/** A random graph, with its shortest tour by Held and Karp's dynamic programme. */
function drawTours(seed, isSymmetric) {
  const random = createRandom(seed);
  const count = 3 + random.below(9);
  const [spread, least] = [
    [3, 0],
    [1000, -300],
    [1e9, 1],
  ][seed % 3];
  const missing = random.below(2) * random.below(5);
  const table = Array.from({ length: count }, () => new Array(count).fill(Infinity));
  const arcs = [];
  const builder = new FormulaBuilder();
  let shift = 0n;
  for (let from = 0; from < count; from++) {
    for (let to = 0; to < count; to++) {
      if (isSymmetric && to < from) table[from][to] = table[to][from];
      else if (to !== from && random.below(10) >= missing)
        table[from][to] = least + random.below(spread);
      const cost = table[from][to];
      if (cost === Infinity) continue;
      const [column, isNegated] = [builder.addVariable(), random.below(4) === 0];
      shift += builder.addCost(column, isNegated ? -cost : cost) - BigInt(isNegated ? cost : 0);
      arcs.push([from, to, literalOf(column, isNegated)]);
    }
  }
  const [from, to, used] = [0, 1, 2].map((i) => Int32Array.from(arcs, (arc) => arc[i]));
  builder.addGlobal({ kind: 'circuit', guard: ALWAYS, vertexCount: count, from, to, used });
  const paths = Array.from({ length: 2 ** count }, () => new Array(count).fill(Infinity));
  paths[0][0] = 0;
  for (const [seen, lengths] of paths.entries()) {
    for (const [at, next] of arcs) {
      if ((seen >> next) & 1 || (at === 0 && seen > 0)) continue;
      const longer = paths[seen | (1 << next)];
      longer[next] = Math.min(longer[next], lengths[at] + table[at][next]);
    }
  }
  const shortest = paths.at(-1)[0];
  return {
    formula: builder.build({ offset: -shift }),
    shortest: shortest < Infinity ? shortest : null,
  };
}

test.each(['subgradient', 'bundle'])(
  'one-tree with %s proves the shortest symmetric tour',
  async (dual) => {
    for (let seed = 0; seed < 150; seed++) {
      const { formula, shortest } = drawTours(seed, true);
      // With few calls the root stays open, so the search has to branch and filter.
      const pipeline = `one-tree(dual=${dual}(calls=${1 + (seed % 4) ** 3}))`;
      const { status, objective } = await solve(formula, { pipeline });
      expect([status, objective], `seed ${seed}`).toEqual([
        shortest === null ? 'infeasible' : 'optimal',
        shortest,
      ]);
    }
  },
);

test("one-tree's bound holds for asymmetric costs, and beside other rules", async () => {
  for (let seed = 0; seed < 150; seed++) {
    const { formula, shortest } = drawTours(seed, false);
    const { bound } = await solve(formula, { pipeline: 'one-tree' });
    if (shortest !== null) expect(bound ?? Infinity, `seed ${seed}`).toBeLessThanOrEqual(shortest);
    const model = randomModel(seed, { booleans: 12, integers: 1, rows: 1, kinds: ['circuit'] });
    const { status, lowerBound } = await solve(model, { pipeline: 'one-tree' });
    const optimum = bruteForce(model);
    if (optimum)
      expect(status !== 'infeasible' && lowerBound <= optimum.cost, `seed ${seed}`).toBe(true);
  }
});

test('or-opt finds the shortest of small tours, symmetric or not', async () => {
  for (let seed = 0; seed < 60; seed++) {
    const { formula, shortest } = drawTours(seed, seed % 2 === 0);
    const { objective } = await solve(formula, { pipeline: 'or-opt', workLimit: 1e6 });
    expect(objective, `seed ${seed}`).toBe(shortest);
  }
});

test("a circuit's rows cut off subtours, and keep every tour", () => {
  const count = 7;
  const arcs = [...Array(count * count).keys()];
  const from = Int32Array.from(arcs, (arc) => Math.floor(arc / count));
  const to = Int32Array.from(arcs, (arc) => arc % count);
  const used = Int32Array.from(arcs, (arc) => literalOf(arc, arc % 5 === 0));
  const circuit = {
    kind: 'circuit',
    guard: literalOf(arcs.length),
    vertexCount: count,
    from,
    to,
    used,
  };
  const random = createRandom(1);
  const shuffled = () => {
    const order = Int32Array.from({ length: count }, (_, vertex) => vertex);
    shuffle(order, random);
    return order;
  };
  const pointOf = (successors) =>
    Float64Array.from([...arcs, 1], (arc, column) => {
      if (column === arcs.length) return 1;
      const flow =
        successors.filter((next) => next[from[arc]] === to[arc]).length / successors.length;
      return arc % 5 === 0 ? 1 - flow : flow;
    });
  const breaks = (point) => (row) =>
    row.columns.reduce((sum, column, i) => sum + row.values[i] * point[column], 0) >
    row.upper + 1e-9;
  const tour = (order) => order.map((_, vertex) => order[(order.indexOf(vertex) + 1) % count]);
  let cuts = 0;
  for (let trial = 0; trial < 300; trial++) {
    const point = pointOf([
      shuffled(),
      trial % 3 === 0 ? shuffled().map((v) => v >> 1) : shuffled(),
    ]);
    const rows = [...circuitRows(circuit, point, new Meter())];
    expect(rows.every(breaks(point)) || trial % 3 === 0).toBe(true);
    cuts += rows.length;
    const unguarded = point.map((_, column) => (column < arcs.length ? random.below(2) : 0));
    for (const kept of [pointOf([tour(shuffled())]), unguarded])
      expect(rows.some(breaks(kept))).toBe(false);
  }
  expect(cuts).toBeGreaterThan(300);
});

test("the rows of many short subtours take work in proportion to the circuit's arcs", () => {
  const count = 200;
  const arcs = [...Array(count * count).keys()];
  const from = Int32Array.from(arcs, (arc) => Math.floor(arc / count));
  const to = Int32Array.from(arcs, (arc) => arc % count);
  const used = Int32Array.from(arcs, (arc) => literalOf(arc));
  const circuit = { kind: 'circuit', guard: ALWAYS, vertexCount: count, from, to, used };
  const pairs = Float64Array.from(arcs, (arc) => Number((from[arc] ^ 1) === to[arc]));
  const meter = new Meter();
  expect([...circuitRows(circuit, pairs, meter)]).toHaveLength(count / 2);
  expect(meter.total).toBeLessThan(10 * arcs.length);
});
