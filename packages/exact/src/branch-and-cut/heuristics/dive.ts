import type { Task } from '@pincer/core';
import type { PseudoCosts } from '../tree/pseudo-costs.js';
import type { Workspace } from '../workspace.js';

/** How much a dive wants to round a column this way, by this distance. The highest goes first. */
type Rule = (column: number, isUp: boolean, distance: number) => number;

function rulesOf({ columns, program, incumbent, lp }: Workspace, pseudoCosts: PseudoCosts): Rule[] {
  const { upLocks, downLocks, starts } = columns;
  // Rounding against the locks settles the most, so propagation and the LP can mend the rest.
  const decisive: Rule = (column, isUp, distance) =>
    (isUp || downLocks[column] > 2 * upLocks[column] + 2 ? 1 : 0) - distance;
  const nearest: Rule = (_column, _isUp, distance) => -distance;
  const guided: Rule = (column, isUp, distance) => {
    const known = incumbent.point?.[column] ?? Infinity;
    return Number(known > lp.simplex.values[column] === isUp) - distance;
  };
  const cheapest: Rule = (column, isUp, distance) =>
    ((1 - distance) * (pseudoCosts.estimate(column, !isUp) + 1e-9)) /
    (distance * (pseudoCosts.estimate(column, isUp) + 1e-9));
  const longest: Rule = (column, isUp, distance) => {
    if (isUp !== program.costs[column] >= 0) return -Infinity;
    const length = 1 + starts[column + 1] - starts[column];
    return (-distance * (1e-3 + Math.abs(program.costs[column]))) / length;
  };
  return [decisive, cheapest, guided, longest, nearest];
}

/**
 * Rounds one column after another and solves the LP again, from the node that the domain holds.
 * A rounding that closes the node is turned round once. Each `turn` has its own rule.
 */
export function* dive(
  workspace: Workspace,
  pseudoCosts: PseudoCosts,
  turn: number,
  lastWork: number,
): Task {
  const { lp, domain, meter, context } = workspace;
  const rules = rulesOf(workspace, pseudoCosts);
  const rule = rules[turn % rules.length];
  const noise = turn < rules.length ? 0 : 0.2;
  const start = domain.mark;
  let verdict = yield* lp.solve();
  const basis = lp.pool.saveBasis();
  while (verdict === 'solved' && lp.fractional.length > 0 && meter.total < lastWork) {
    const { values } = lp.simplex;
    let chosen = lp.fractional[0];
    let goesUp = true;
    let best = -Infinity;
    for (const column of lp.fractional) {
      const fraction = values[column] - Math.floor(values[column]);
      const jitter = 1 + noise * context.random.float();
      const down = rule(column, false, jitter * fraction);
      const up = rule(column, true, jitter * (1 - fraction));
      if (Math.max(down, up) <= best) continue;
      best = Math.max(down, up);
      chosen = column;
      goesUp = up >= down;
    }
    meter.add(6 * lp.fractional.length);
    const split = Math.floor(values[chosen]);
    const { mark } = domain;
    domain.tighten(chosen, !goesUp, split + Number(goesUp));
    verdict = yield* lp.solve();
    if (verdict !== 'closed') continue;
    domain.undo(mark);
    domain.tighten(chosen, goesUp, split + Number(!goesUp));
    verdict = yield* lp.solve();
  }
  domain.undo(start);
  lp.pool.loadBasis(basis);
}
