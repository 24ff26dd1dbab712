import {
  chooseLpEngine,
  type DualContext,
  type DualResult,
  definePlugin,
  type LinearRows,
  type Plugin,
  type Services,
  type Task,
} from '@pincer/core';
import { CALLS_OPTION, type Plane, Session, TOLERANCE_OPTION } from './session.js';

/** Where the oracle's box is open, the search stays this near its start, until that binds. */
const FIRST_RADIUS = 16;
const RADIUS_GROWTH = 8;
/** LP engines lose their accuracy beyond this. */
const LARGEST_RADIUS = 1e12;
/** For the choice of an engine: about how many calls each coordinate takes. */
const CALLS_PER_COORDINATE = 4;

/** The columns are the point, then one height for each term: height − slope·point ≤ intercept. */
function rowsOf(planes: readonly Plane[], session: Session): LinearRows {
  const starts = new Int32Array(planes.length + 1);
  const columns: number[] = [];
  const values: number[] = [];
  for (const [row, { term, slope }] of planes.entries()) {
    for (let i = 0; i < slope.length; i++) {
      if (slope[i] === 0) continue;
      columns.push(session.terms[term][i]);
      values.push(-slope[i]);
    }
    columns.push(session.lower.length + term);
    starts[row + 1] = values.push(1);
  }
  return {
    starts,
    columns: Int32Array.from(columns),
    values: Float64Array.from(values),
    lower: new Float64Array(planes.length).fill(-Infinity),
    upper: Float64Array.from(planes, (plane) => plane.intercept),
  };
}

/** Kelley's method: go to the maximum of the model that all past cuts make. */
function* ascend(session: Session, context: DualContext, services: Services): Task<DualResult> {
  const { lower, upper, terms, bestPoint: start } = session;
  const first = yield* session.sample(start);
  if (!first) return session.result();
  const columns = start.length + terms.length;
  const calls = CALLS_PER_COORDINATE * columns;
  const entries = calls * terms.reduce((sum, term) => sum + term.length + 1, 0);
  const engine = chooseLpEngine(services, { columns, rows: calls * terms.length, entries });
  const model = yield* engine.open({
    costs: new Float64Array(columns).fill(-1, start.length),
    lower: new Float64Array(columns).fill(-Infinity),
    upper: new Float64Array(columns).fill(Infinity),
    rows: rowsOf(first.planes, session),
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
      const earlierPoint = session.bestPoint;
      const earlierValue = session.bestValue;
      let previous: Float64Array | undefined;
      for (;;) {
        const solution = model.solve(context.remaining);
        yield solution.work;
        if (solution.status !== 'optimal') return session.result();
        if (-solution.objective <= session.bestValue + session.tolerance) break;
        const point = start.map((_, i) => session.clamp(solution.values[i], i));
        // The last cut changed nothing, so what is left is within the engine's own tolerance.
        if (previous?.every((x, i) => x === point[i])) break;
        const sample = yield* session.sample(point);
        if (!sample) return session.result();
        model.addRows(rowsOf(sample.planes, session));
        previous = point;
      }
      // By concavity, a maximum well inside the box is a maximum everywhere.
      const hasGained = session.bestValue > earlierValue + session.tolerance;
      const witness = hasGained ? session.bestPoint : earlierPoint;
      if (witness.every((x, i) => isInside(x, i, radius / 2))) return session.result(true);
    }
    return session.result();
  } finally {
    model.dispose();
  }
}

export const cuttingPlane: Plugin<'dual-solver'> = definePlugin({
  name: 'cutting-plane',
  contract: 'dual-solver',
  summary: 'Maximises the model of all past cuts, by linear programming.',
  options: { calls: CALLS_OPTION, tolerance: TOLERANCE_OPTION },
  needs: ['lp-engine'],
  create: (options, services) => ({
    *maximize(context, oracle) {
      return yield* ascend(new Session(context, oracle, options), context, services);
    },
  }),
});
