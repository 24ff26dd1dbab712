import {
  CheckedOracle,
  type CuttingPlane,
  chooseLpEngine,
  type DualContext,
  type DualResult,
  definePlugin,
  type LinearRows,
  LP_ENGINE_OPTION,
  type Plugin,
  RowList,
  type Services,
  type Task,
  withLpEngine,
} from '@pincer/core';
import { CALLS_OPTION, TOLERANCE_OPTION } from './options.js';

/** Where the oracle's box is open, the search stays this near its start, until that binds. */
const FIRST_RADIUS = 16;
const RADIUS_GROWTH = 8;
/** LP engines lose their accuracy beyond this. */
const LARGEST_RADIUS = 1e12;
/** For the choice of an engine: about how many calls each coordinate takes. */
const CALLS_PER_COORDINATE = 4;

/** The columns are the point, then one height for each term: height − slope·point ≤ intercept. */
function rowsOf(planes: readonly CuttingPlane[], oracle: CheckedOracle): LinearRows {
  const rows = new RowList();
  for (const { term, slope, intercept } of planes) {
    for (let i = 0; i < slope.length; i++) {
      if (slope[i] !== 0) rows.addTerm(oracle.terms[term][i], -slope[i]);
    }
    rows.addTerm(oracle.lower.length + term, 1);
    rows.endRow(-Infinity, intercept);
  }
  return rows.finish();
}

/** Kelley, "The cutting-plane method for solving convex programs": go to the model's maximum. */
function* maximize(
  oracle: CheckedOracle,
  context: DualContext,
  services: Services,
): Task<DualResult> {
  const { lower, upper, terms, bestPoint: start } = oracle;
  const first = yield* oracle.evaluate(start);
  if (!first) return oracle.result();
  const columns = start.length + terms.length;
  const calls = CALLS_PER_COORDINATE * columns;
  const entries = calls * terms.reduce((sum, term) => sum + term.length + 1, 0);
  const engine = chooseLpEngine(services, { columns, rows: calls * terms.length, entries });
  const model = yield* engine.open({
    costs: new Float64Array(columns).fill(-1, start.length),
    lower: new Float64Array(columns).fill(-Infinity),
    upper: new Float64Array(columns).fill(Infinity),
    rows: rowsOf(first.planes, oracle),
  });
  const sidesAt = (i: number, radius: number): [number, number] => [
    lower[i] > -Infinity ? lower[i] : start[i] - radius,
    upper[i] < Infinity ? upper[i] : start[i] + radius,
  ];
  const isInside = (x: number, i: number, radius: number): boolean => {
    const [least, most] = sidesAt(i, radius);
    return least <= x && x <= most;
  };
  try {
    for (let radius = FIRST_RADIUS; radius < LARGEST_RADIUS; radius *= RADIUS_GROWTH) {
      for (let i = 0; i < start.length; i++) model.setColumnBounds(i, ...sidesAt(i, radius));
      const earlierPoint = oracle.bestPoint;
      const earlierValue = oracle.bestValue;
      let previous: Float64Array | undefined;
      for (;;) {
        const solution = model.solve(context.remaining);
        yield solution.work;
        if (solution.status !== 'optimal') return oracle.result();
        if (-solution.objective <= oracle.bestValue + oracle.tolerance) break;
        const point = start.map((_, i) => oracle.clamp(solution.values[i], i));
        // The last cut changed nothing, so what is left is within the engine's own tolerance.
        if (previous?.every((x, i) => x === point[i])) break;
        const evaluation = yield* oracle.evaluate(point);
        if (!evaluation) return oracle.result();
        model.addRows(rowsOf(evaluation.planes, oracle));
        previous = point;
      }
      // By concavity, a maximum well inside the box is a maximum everywhere.
      const hasGained = oracle.bestValue > earlierValue + oracle.tolerance;
      const witness = hasGained ? oracle.bestPoint : earlierPoint;
      if (witness.every((x, i) => isInside(x, i, radius / 2))) return oracle.result(true);
    }
    return oracle.result();
  } finally {
    model.dispose();
  }
}

export const cuttingPlane: Plugin<'dual-solver'> = definePlugin({
  name: 'cutting-plane',
  contract: 'dual-solver',
  summary: 'Maximises the model of all past cuts, by linear programming.',
  options: { calls: CALLS_OPTION, tolerance: TOLERANCE_OPTION, engine: LP_ENGINE_OPTION },
  needs: ['lp-engine'],
  create: (options, services) => ({
    *maximize(context, source) {
      const oracle = new CheckedOracle(context, source, options);
      return yield* maximize(oracle, context, withLpEngine(services, options.engine));
    },
  }),
});
