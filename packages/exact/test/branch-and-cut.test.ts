import {
  completeTaskNow,
  createRandom,
  definePlugin,
  FormulaBuilder,
  Meter,
  prepareIntegerProgram,
  runPipeline,
} from '@pincer/core';
import { bruteForce, conformance, randomModel } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { cutRoot } from '../src/branch-and-cut/cuts/rounds.js';
import { branchAndCut } from '../src/branch-and-cut/plugin.js';
import { wholeProgram } from '../src/branch-and-cut/program.js';
import { searchByCuts } from '../src/branch-and-cut/root.js';
import { openWorkspace } from '../src/branch-and-cut/workspace.js';

const SCALE = Number(process.env.SEEDS ?? 1);
const solve = (formula, plugin = branchAndCut) =>
  runPipeline(formula, plugin.name, { plugins: [plugin], workLimit: 3e7 });
const some = (length, draw) => Array.from({ length }, (_, i) => draw(i));

function expectOptimum({ status, solution }, cost, seed) {
  const expected = { seed, status: cost === undefined ? 'infeasible' : 'optimal', cost };
  expect({ seed, status, cost: solution?.cost }).toEqual(expected);
}

/** Dense rows of either sign through one point, which leave the LP fractional. */
function denseModel(seed, ranges, rowCount) {
  const random = createRandom(seed);
  const builder = new FormulaBuilder();
  const columns = ranges.map((range) => builder.addInteger(range));
  const heaviest = [2, 9, 100, 1e6, 1e13][random.below(5)];
  const draw = () => Math.ceil(random.float() * heaviest) * [1, 1, 1, -1, 0][random.below(5)];
  const point = ranges.map((range) => random.below(range + 1));
  for (let row = 0; row < rowCount; row++) {
    const values = ranges.map(draw);
    const sum = values.reduce((total, value, i) => total + value * point[i], 0);
    const lower = random.below(6) === 0 ? sum - random.below(2) : -Infinity;
    builder.addRow({ columns, values, lower, upper: sum + random.below(Math.min(heaviest, 1e9)) });
  }
  for (const column of columns) builder.addCost(column, -draw());
  return builder.build();
}

for (const { name, run } of conformance(branchAndCut)) test(name, run, 60_000);

test('it agrees with enumeration on models with guards, clauses and global constraints', async () => {
  const kinds = [[], [], ['all-different'], ['no-overlap'], ['cumulative'], ['circuit']];
  for (let seed = 1; seed <= 300 * SCALE; seed++) {
    const formula = randomModel(seed, { kinds: kinds[seed % kinds.length] });
    expectOptimum(await solve(formula), bruteForce(formula)?.cost, seed);
  }
});

test('it agrees with enumeration on knapsacks of one row and of several', async () => {
  for (let seed = 1; seed <= 150 * SCALE; seed++) {
    const ranges = seed % 3 ? some(12, () => 1) : [1, 1, 2, 3, 7, 12];
    const formula = denseModel(seed, ranges, 1 + (seed % 4));
    expectOptimum(await solve(formula), bruteForce(formula)?.cost, seed);
  }
});

test('every cut keeps every solution', () => {
  let cutCount = 0;
  for (let seed = 1; seed <= 400 * SCALE; seed++) {
    const formula = denseModel(
      seed,
      seed % 3 ? some(10, () => 1) : [1, 1, 2, 5, 9],
      2 + (seed % 3),
    );
    const meter = new Meter();
    // This board takes no offer, so no cut may lean on a best solution.
    const context = { formula, random: createRandom(seed), offer() {} };
    const given = completeTaskNow(prepareIntegerProgram(formula));
    const program = completeTaskNow(wholeProgram(formula, given, meter));
    const shared = { context, meter, separators: [], counts: { cuts: 0 } };
    const workspace = completeTaskNow(openWorkspace(shared, program));
    let points = [[]];
    for (const range of program.ranges) {
      points = points.flatMap((point) => some(range + 1, (value) => [...point, value]));
    }
    const keeps = (rows, row, point) => {
      const activity = rows.activity(row, point);
      return activity >= rows.lower[row] && activity <= rows.upper[row];
    };
    const { rows } = program;
    points = points.filter((point) =>
      some(rows.count, (row) => keeps(rows, row, point)).every(Boolean),
    );
    const { pool } = workspace.lp;
    const add = pool.add.bind(pool);
    pool.add = (draft) => {
      add(draft);
      cutCount++;
      const lost = points.find((point) => !keeps(pool.rows, pool.rows.count - 1, point));
      expect({ seed, lost }).toEqual({ seed, lost: undefined });
    };
    completeTaskNow(pool.load());
    // With no best solution, only a root that propagation has narrowed to one point may close.
    const isOpen = completeTaskNow(cutRoot(workspace, 1, () => {}));
    if (!isOpen) expect(points, `seed ${seed}`).toHaveLength(1);
  }
  expect(cutCount).toBeGreaterThan(1000);
});

test('it is exact on columns whose ranges reach 10^15', async () => {
  for (let seed = 1; seed <= 120 * SCALE; seed++) {
    // A window of 8 values for each column lies somewhere in its range. Only sums of rows state it.
    const random = createRandom(seed);
    const range = 10 ** (1 + (seed % 15));
    const heaviest = Math.max(1, Math.min(9, Math.floor(1e15 / range)));
    const draw = (most) => random.below(2 * most + 1) - most;
    const corner = some(3, () => Math.floor(random.float() * (range - 8)));
    const rows = [[1, 1, 0], [1, -1, 0], [0, 1, 1], some(3, () => draw(heaviest))].map((values) => {
      const lower = values.reduce((sum, value, i) => sum + value * (corner[i] + 4), draw(1));
      return { values, lower, upper: lower + 1 + random.below(2) };
    });
    const costs = some(3, () => BigInt(draw(seed % 2 ? 5 : 1000)));
    const builder = new FormulaBuilder();
    const columns = corner.map(() => builder.addInteger(range));
    for (const row of rows) builder.addRow({ columns, ...row });
    const constant = columns.reduce(
      (sum, column, i) => sum + builder.addCost(column, costs[i]),
      0n,
    );
    let best;
    for (let code = 0; code < 17 ** 3; code++) {
      const point = corner.map((value, i) => value - 4 + (Math.floor(code / 17 ** i) % 17));
      const keeps = ({ values, lower, upper }) => {
        const sum = values.reduce((total, value, i) => total + value * point[i], 0);
        return sum >= lower && sum <= upper;
      };
      if (!rows.every(keeps) || point.some((value) => value < 0 || value > range)) continue;
      const cost = point.reduce((sum, value, i) => sum + costs[i] * BigInt(value), constant);
      if (best === undefined || cost < best) best = cost;
    }
    expectOptimum(await solve(builder.build()), best, seed);
  }
});

test("a separator's rows bound a global constraint that branching alone could not", async () => {
  const builder = new FormulaBuilder();
  const columns = some(14, () => builder.addInteger(20));
  for (const column of columns) builder.addCost(column, 1);
  const items = columns.map((column) => ({ column, offset: 0 }));
  builder.addGlobal({ kind: 'all-different', guard: -1, items });
  const formula = builder.build();
  // Any k different values from 0 up add up to at least k·(k − 1)/2.
  const separator = {
    separate(point) {
      const sorted = columns.toSorted((left, right) => point[left] - point[right]);
      return some(14, (k) => ({
        columns: sorted.slice(0, k + 1),
        values: some(k + 1, () => 1),
        lower: (k * (k + 1)) / 2,
      }));
    },
  };
  const separating = definePlugin({
    ...branchAndCut,
    create: () => ({ search: (context) => searchByCuts(context, [separator]) }),
  });
  expectOptimum(await solve(formula, separating), 91n, 0);
});
