import {
  type ConcaveOracle,
  chooseLpEngine,
  completeTask,
  createRandom,
  createServices,
} from '@pincer/core';
import { plugins as highsPlugins } from '@pincer/lp-highs';
import { plugins as jsPlugins } from '@pincer/lp-js';
import { conformance } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { bundle, cuttingPlane, subgradient } from '../src/index.js';

const engines = highsPlugins.filter((plugin) => plugin.contract === 'lp-engine');
const services = createServices([bundle, cuttingPlane, subgradient, ...engines]);
const SOLVERS = ['bundle', 'cutting-plane', 'subgradient'];
const BOX = 20;

function maximize(text: string, oracle: ConcaveOracle) {
  return completeTask(services.resolve('dual-solver', text).maximize({}, oracle));
}

/** A sum of terms, each the least of random planes. */
function randomTerms(seed: number) {
  const random = createRandom(seed);
  const dimension = 2 + random.below(19);
  const terms = Array.from({ length: 1 + random.below(4) }, () =>
    Array.from({ length: 2 + random.below(60) }, () => ({
      height: 50 + 50 * random.float(),
      slope: Array.from({ length: dimension }, () => 6 * random.float() - 3),
    })),
  );
  return { dimension, terms };
}

function oracleOf({ dimension, terms }: ReturnType<typeof randomTerms>): ConcaveOracle {
  return {
    dimension,
    terms: terms.map(() => Array.from({ length: dimension }, (_, i) => i)),
    lower: new Float64Array(dimension).fill(-BOX),
    upper: new Float64Array(dimension).fill(BOX),
    *evaluate(point) {
      return terms.map((planes, term) =>
        planes
          .map(({ height, slope }) => ({
            term,
            slope,
            value: slope.reduce((sum, rate, i) => sum + rate * point[i], height),
          }))
          .reduce((lowest, cut) => (cut.value < lowest.value ? cut : lowest)),
      );
    },
  };
}

async function maximumByLp({ dimension, terms }: ReturnType<typeof randomTerms>) {
  const rows = terms.flatMap((planes, term) => planes.map((plane) => ({ ...plane, term })));
  const columns = dimension + terms.length;
  const engine = chooseLpEngine(services, { columns, rows: rows.length, entries: 1000 });
  const model = await completeTask(
    engine.open({
      costs: new Float64Array(columns).fill(-1, dimension),
      lower: new Float64Array(columns).fill(-BOX).fill(-Infinity, dimension),
      upper: new Float64Array(columns).fill(BOX).fill(Infinity, dimension),
      rows: {
        starts: Int32Array.from({ length: rows.length + 1 }, (_, row) => row * (dimension + 1)),
        columns: Int32Array.from(
          rows.flatMap((row) => [...row.slope.keys(), dimension + row.term]),
        ),
        values: Float64Array.from(rows.flatMap((row) => [...row.slope.map((x) => -x), 1])),
        lower: new Float64Array(rows.length).fill(-Infinity),
        upper: Float64Array.from(rows, (row) => row.height),
      },
    }),
  );
  const solution = model.solve();
  model.dispose();
  if (solution.status !== 'optimal') throw new Error(`The LP ended ${solution.status}.`);
  return -solution.objective;
}

for (const { name, run } of [
  ...conformance(bundle, { exact: true }),
  ...conformance(cuttingPlane, { exact: true, plugins: engines, formulas: 40 }),
  ...conformance(cuttingPlane, {
    exact: true,
    plugins: jsPlugins,
    options: { calls: 99 },
    formulas: 20,
  }),
  ...conformance(subgradient, { formulas: 40 }),
]) {
  test(name, run);
}

describe('on piecewise-linear functions', () => {
  const seeds = Array.from({ length: 12 }, (_, seed) => seed);

  test.each(['bundle', 'cutting-plane'])('%s stops at the maximum of the LP', async (name) => {
    for (const seed of seeds) {
      const terms = randomTerms(seed);
      const { value, converged, calls } = await maximize(name, oracleOf(terms));
      expect({ seed, converged }).toEqual({ seed, converged: true });
      expect(calls).toBeLessThan(500);
      expect(value / (await maximumByLp(terms))).toBeCloseTo(1, 5);
    }
  });

  test.each(['subgradient', 'bundle(size=3, calls=300)'])(
    '%s comes within a hundredth',
    async (text) => {
      for (const seed of seeds) {
        const terms = randomTerms(seed);
        const { value } = await maximize(text, oracleOf(terms));
        expect(value / (await maximumByLp(terms))).toBeGreaterThan(0.99);
      }
    },
  );
});

describe.each(SOLVERS)('%s', (name) => {
  test('finds the top of a smooth function far from its start', async () => {
    const { point } = await maximize(name, {
      dimension: 2,
      *evaluate([x, y]) {
        const value = 5 - (x - 300) ** 2 - 3 * (y + 2) ** 2;
        return [{ value, slope: [-2 * (x - 300), -6 * (y + 2)] }];
      },
    });
    expect(point[0]).toBeCloseTo(300, 1);
    expect(point[1]).toBeCloseTo(-2, 1);
  });

  test('does not call a function with no maximum converged', async () => {
    const result = await maximize(name, {
      dimension: 1,
      *evaluate([x]) {
        return [{ value: x, slope: [1] }];
      },
    });
    expect(result.converged).toBe(false);
    expect(result.value).toBeGreaterThan(1000);
  });

  test.each([
    [{}, [{ value: Number.NaN, slope: [1] }], /not finite/],
    [{}, [{ value: 1, slope: [1, 2] }], /2 slopes for the 1 coordinates/],
    [{}, [{ term: 3, value: 1, slope: [1] }], /term 3, which it lacks/],
    [{}, [], /no cut for term 0/],
    [{ lower: [2], upper: [1] }, [], /within its box at coordinate 0/],
    [{ start: [1, 2] }, [], /its start has 2/],
    [{ terms: [[0, 0]] }, [], /distinct coordinates/],
  ])('names the fault of a broken oracle (%#)', async (shape, cuts, message) => {
    const oracle = {
      dimension: 1,
      ...shape,
      *evaluate() {
        return cuts;
      },
    };
    await expect(maximize(name, oracle)).rejects.toThrow(message);
  });
});
